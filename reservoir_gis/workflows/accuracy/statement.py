"""The statement of accuracy that SNI 8202 prescribes for a map."""

AXES = ("horizontal", "vertikal")


def prescribed_statement(
    figures: tuple[float | None, float | None], classes: tuple[int | None, int | None], classed: bool
) -> str:
    """Return the standard's own Indonesian wording, whatever the program's language. It claims only what was tested.

    `figures` are the horizontal and the vertical accuracy in metres, and `classes` the best class that each meets.
    A kind of map that is not `classed` has one limit only.
    """
    tested = [(name, figure, met) for name, figure, met in zip(AXES, figures, classes) if figure is not None]
    sizes = [f"ketelitian {name} sebesar {figure:.2f} m".replace(".", ",") for name, figure, _ in tested]
    sentences = [f"Peta ini memiliki {' dan '.join(sizes)}."]
    passed = [f"ketelitian {name} kelas {met}" for name, _, met in tested if met]
    if classed and passed:
        sentences.append(f"Kelas ketelitian peta ini adalah {' dan '.join(passed)}.")
    requirement = "kelas mana pun" if classed else "syarat"
    for name, _, met in tested:
        if not met:
            sentences.append(f"Ketelitian {name} tidak memenuhi {requirement} pada skala ini.")
    for name, figure in zip(AXES, figures):
        if figure is None:
            sentences.append(f"Ketelitian {name} tidak diuji.")
    return " ".join(sentences)
