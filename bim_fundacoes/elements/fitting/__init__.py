"""Makes the bars of one element fit together inside its concrete, and checks that they do."""
