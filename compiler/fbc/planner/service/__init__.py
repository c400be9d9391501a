"""What a demand needs of its slots."""
