import typer

from semink.cli.console import inform, say
from semink.cli.options import WorkspaceOption

app = typer.Typer()
model = typer.Typer(no_args_is_help=True, help="Add or remove the optional second reader.")
app.add_typer(model, name="model")


@model.command()
def fetch(workspace: WorkspaceOption = None) -> None:
    """Download PP-OCRv6's reader and detector (31 MB) from Hugging Face, and use them."""
    from semink.workspace.models import PP_OCR, fetch_image_model

    inform(f"Fetching {', '.join(sorted({f.repository for f in PP_OCR.values()}))} (Apache-2.0)")
    say(f"The second reader is in {fetch_image_model()}")
    inform("To read your notes again with it: semink sync --reread PATH")


@model.command()
def remove(workspace: WorkspaceOption = None) -> None:
    """Delete the downloaded second reader."""
    from semink.workspace.models import remove_image_model

    say("Removed the second reader." if remove_image_model() else "No second reader was fetched.")
