"""What reaches the user: the wording of messages, and files that are written whole."""
