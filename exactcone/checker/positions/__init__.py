"""How far each row's position can move under other weights."""
