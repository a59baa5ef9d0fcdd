"""Captions. A notebook writes one as a plain paragraph that starts with a bold "Figure 1.2."."""

import re

from docutils import nodes
from PIL import Image
from sphinx.application import Sphinx

LABEL = re.compile(r"(Figure|Table) \d+\.\d+\.|Figure \d+\.")


def _label(node: nodes.Node) -> re.Match[str] | None:
    if not isinstance(node, nodes.paragraph):
        return None
    first = next((child for child in node.children if child.astext()), None)
    return LABEL.fullmatch(first.astext()) if isinstance(first, nodes.strong) else None


def mark_captions(app: Sphinx, doctree: nodes.document) -> None:
    """Give each caption its style and address, and each figure its text for screen readers.

    MyST-NB drops an output's alt text. So a drawing of the package carries a description inside
    its PNG, and a plot that a cell draws is described by the caption that follows it.
    """
    undescribed = []
    for node in doctree.findall():
        if isinstance(node, nodes.image):
            with Image.open(app.env.relfn2path(node["uri"])[1]) as picture:
                description = picture.info.get("Description")
            if description:
                node["alt"] = description
            else:
                undescribed.append(node)
        elif label := _label(node):
            node["classes"].append("lotsize-caption")
            node["ids"].append(nodes.make_id(label[0]))
            while undescribed:
                undescribed.pop()["alt"] = " ".join(node.astext().replace("\\", "").split())
