"""What a rating rewards: its score is computed again while one row has other values."""
