"""Making small files, and reading their links back."""

import io
import zipfile

from localpath.options.reading import ReadOptions
from localpath.reading.load import load


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def links_of(source, **options):
    network = load(source, ReadOptions(**options))[0]
    return {frozenset(link) for link in network.labels[network.links].tolist()}


def expected(graph):
    return {frozenset(map(str, link)) for link in graph.edges}
