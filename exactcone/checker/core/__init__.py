"""What every check stands on: typed reading, integer arithmetic, and proof trees."""
