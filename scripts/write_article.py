"""Write the article as a PDF, and its tables in LaTeX with the paper's values."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.experiments.article.tables import paper_tables
from localpath.experiments.article.text import write_up
from localpath.reporting.latex import to_latex
from localpath.reporting.pdf import as_pdf
from localpath.reporting.results import Results
from localpath.study.jobs.harness import job
from localpath.support.files import atomic_write, write_text

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    results = Results(snakemake.input, snakemake.params.dataset_labels)
    pictures = {name: path for name, path in results.files.items() if path.suffix == ".png"}
    for path in map(Path, snakemake.input.vector_figures):  # They stay sharp at any size.
        pictures[f"pictures/{path.stem}"] = path
    with atomic_write(snakemake.output.article) as temporary:
        temporary.write_bytes(as_pdf(write_up(results, snakemake.params.config), pictures))

    tables = paper_tables(results)
    for path in map(Path, snakemake.output.tables):
        write_text(path, to_latex(tables[path.stem], path.stem))
