"""The characters that the built-in readers can tell apart. A change here needs new models."""

ASCII = "".join(map(chr, range(32, 127)))
ACCENTED = "àáâãäçèéêëìíîïñòóôõöùúûü"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵀ"
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₙₜ"
CIRCLED = "①②③④⑤⑥⑦⑧⑨"
GREEK = "αβγδεηθλμπρστφψωΔΣΩ"
ARROWS = "→←↔⇒⇔↑↓↳"
SIGNS = "≈≠≤≥±×∞∈∀∃⊂∫√∂∇✓★•°€§¿"  # noqa: RUF001

VARIANTS = ACCENTED + ACCENTED.upper() + SUPERSCRIPTS + SUBSCRIPTS + CIRCLED
"""Each is an ASCII letter or digit with something added, and Unicode decomposes it so."""

ALPHABET = ASCII + VARIANTS + "ß" + GREEK + ARROWS + SIGNS
"""A model's classes after the CTC blank, which is class 0. Text must be in NFC to match."""
