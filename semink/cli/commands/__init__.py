"""Each module has a Typer `app`. Heavy imports wait inside the commands, to keep help quick."""
