"""The algorithms as published, and the paper's results recomputed.

The algorithms by their numbers, with their tests in ``test_algorithms.py``:

- 1 and 2, the design strategies: ``strategies.design``, tested by ``test_designs``
- 3, IsInCone: ``cones.is_in_cone``, tested by ``test_membership_comes_with_its_proof``
- 4, IsConePointed: ``cones.is_cone_pointed``, tested by ``test_decomposition``
- 5, DecomposeCone (Lemma 19): ``cones.decompose_cone``, tested by ``test_decomposition``
- 6, GetCSR: ``ranks.get_csr``, tested by ``test_three_ranks``
- 7, GetCSR-Subspace: ``ranks.get_csr_subspace``, tested by ``test_three_ranks``
- 8, GetCSR-Pointed: ``ranks.get_csr_pointed``, tested by ``test_three_ranks``
- 9, GetCGR: ``ranks.get_cgr``, tested by ``test_three_ranks``
- 10, GetCR: ``ranks.get_cr``, tested by ``test_three_ranks``
- 11, GetCR-Pointed: ``ranks.get_cr_pointed``, tested by ``test_enclosure_in_more_dimensions``

The results. In ``test_reproduce.py``, one test has a case for each, and another shows that each can
fail.

- Table 1: Theorems 2, 7 and 11, Corollary 14, and the gap of Remark 15: ``theorems.summary_table``
- Examples 3 and 4, two metrics: ``examples.two_metrics``
- Example 5, the square cone with the printed V and A: ``examples.square_cone``
- Example 5, the circular cone: ``examples.circular_cone``
- Proposition 12, three balls for d = 2 to 6: ``theorems.balls``
- Theorem 13, improvement and monotonicity give optimality:
  ``theorems.improvement_gives_optimality``
- Proposition 17, Lemmas 20 and 21, on how the ranks compare: ``theorems.rank_laws``
- Example 18, five planar cones: ``examples.planar_cones``
- Section 5.5, the nonnegative rank, where two bounds on it meet:
  ``theorems.against_nonnegative_rank``
- Example A.2, eight metrics: ``examples.eight_metrics``
- Remark 9 and Lemma A.4, a change of basis or of subspace: ``theorems.change_of_basis``
- Remark 8 and Proposition A.5, an empty relative interior: ``examples.empty_interior``
"""
