"""What the reader assumes and doubts on its way, gathered for the report."""

from dataclasses import dataclass, field


@dataclass
class Notes:
    """`guesses` maps an option's name to the value assumed. `warnings` are whole sentences."""

    guesses: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def warn(self, sentence: str) -> None:
        """Add a warning, once."""
        if sentence not in self.warnings:
            self.warnings.append(sentence)
