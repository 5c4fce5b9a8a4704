"""The settings of a training run. The model file records them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    steps: int = 13_000
    batch_frames: int = 3200
    learning_rate: float = 2.5e-3
    weight_decay: float = 0.06
    warm_up_steps: int = 150
    cool_down_share: float = 0.6
    seed: int = 1

    def rate_at(self, step: int) -> float:
        cooling = (1 - step / self.steps) / self.cool_down_share
        return self.learning_rate * min((step + 1) / self.warm_up_steps, 1, max(cooling, 0.01))
