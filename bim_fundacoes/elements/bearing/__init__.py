"""What the ground lets piles carry, and how long they are."""
