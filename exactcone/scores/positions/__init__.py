"""How far each row's position can move when the weights vary."""
