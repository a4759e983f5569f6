"""The steps of judging foundations that were drawn, whatever state they are in."""
