"""The list of commands."""

import typer

from lexkin.cli import cluster

app = typer.Typer(
    help="Turn a collection of documents into an explainable thesaurus.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
app.command()(cluster.worker)
app.callback()(lambda: None)
