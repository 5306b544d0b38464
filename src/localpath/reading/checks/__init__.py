"""What the user is told of a reading, and the signs of a wrong one."""
