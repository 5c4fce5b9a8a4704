"""Each module here has a Typer `app`. Heavy imports wait inside the commands, to keep help quick."""
