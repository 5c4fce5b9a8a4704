"""The training loop of both networks. It resumes from its last checkpoint."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path

import numpy as np
import torch
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from training.strokes.settings import Settings

CHECKPOINT_STEPS = 100
AVERAGED_EVERY_STEPS = 5

Losses = Callable[[np.random.Generator], Iterator[torch.Tensor]]
"""Gives the loss of one fresh batch after another."""


def half_precision() -> torch.autocast:
    return torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported())


def fit(network: torch.nn.Module, losses: Losses, settings: Settings, checkpoint: Path) -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    average = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(0.96), use_buffers=True)
    muon, adam = _optimisers(network, settings)
    parts = {"network": network, "average": average, "muon": muon, "adam": adam}
    done = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        done = saved["step"]
        for name, part in parts.items():
            part.load_state_dict(saved[name])
    recent = []
    batches = losses(np.random.default_rng([settings.seed, done]))
    for step, loss in zip(range(done + 1, settings.steps + 1), batches, strict=False):
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        for optimiser in (muon, adam):
            optimiser.param_groups[0]["lr"] = settings.rate_at(step - 1)
            optimiser.step()
            optimiser.zero_grad()
        recent.append(loss.item())
        if step % AVERAGED_EVERY_STEPS == 0:
            average.update_parameters(network)
        if step % CHECKPOINT_STEPS == 0 or step == settings.steps:
            state = {name: part.state_dict() for name, part in parts.items()}
            unfinished = checkpoint.with_suffix(".next")
            torch.save({**state, "step": step, "settings": asdict(settings)}, unfinished)
            unfinished.replace(checkpoint)
            print(f"step {step} loss {np.mean(recent):.3f} {time.process_time():.0f} s", flush=True)
            recent = []


def _optimisers(network: torch.nn.Module, settings: Settings) -> list[torch.optim.Optimizer]:
    named = dict(network.named_parameters())
    hidden = {name for name, value in named.items() if value.ndim == 2 and "head" not in name}
    return [
        torch.optim.Muon(
            [value for name, value in named.items() if name in hidden],
            weight_decay=settings.weight_decay,
            adjust_lr_fn="match_rms_adamw",
            ns_steps=4,
        ),
        torch.optim.AdamW([value for name, value in named.items() if name not in hidden]),
    ]
