"""Reads a whole title page: what each line is, what it says, and what is known of the music."""
