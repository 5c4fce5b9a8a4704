"""Train the stroke model. It resumes from its last checkpoint."""

from __future__ import annotations

import argparse
import itertools
import time
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

import numpy as np
import torch
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from semink.handwriting.alphabet import ALPHABET
from semink.handwriting.features import POINTS_PER_FRAME, Features, features_of
from semink.handwriting.normalize import normalize
from semink.handwriting.stroke_reader import load_weights
from training import unipen
from training.strokes.augment import distorted
from training.strokes.compose import Composer
from training.strokes.letters import cut_words
from training.strokes.network import StrokeNetwork
from training.strokes.settings import Settings
from training.strokes.warm_start import restore

Batch = list[tuple[str, Features]]

POOL_LINES = 1500  # sorted by length together, so that a batch holds little padding
FRAME_MULTIPLE = 4  # few distinct shapes let the CPU kernels be reused
CHECKPOINT_STEPS = 500
USUAL_FRAMES = range(50, 110)  # lines of like length, whose statistics padding does not skew


def batches(composer: Composer, frames: int) -> Iterator[Batch]:
    while True:
        samples = [composer.sample() for _ in range(POOL_LINES)]
        pool = [
            (s.text, features_of(distorted(s.trace, composer.rng, not s.text.isascii())))
            for s in samples
        ]
        # Batches of lone letters would skew batch normalisation, so short lines are spread out.
        pool.sort(key=lambda line: max(len(line[1].patches), composer.rng.uniform(0, 70)))
        groups: list[Batch] = [[]]
        longest = 0
        for line in pool:
            longest = max(longest, len(line[1].patches))
            if groups[-1] and longest * (len(groups[-1]) + 1) > frames:
                groups.append([])
            groups[-1].append(line)
        yield from (groups[i] for i in composer.rng.permutation(len(groups)))


def run(network: torch.nn.Module, batch: Batch) -> torch.Tensor:
    frames = -(-max(len(line.patches) for _, line in batch) // FRAME_MULTIPLE) * FRAME_MULTIPLE
    path = torch.zeros(len(batch), frames * POINTS_PER_FRAME, batch[0][1].path.shape[1])
    patches = torch.zeros(len(batch), frames, batch[0][1].patches.shape[1])
    for row, (_, line) in enumerate(batch):
        path[row, : len(line.path)] = torch.from_numpy(line.path)
        patches[row, : len(line.patches)] = torch.from_numpy(line.patches)
    with torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported()):
        return network(path, patches)


def loss_per_letter(network: torch.nn.Module, batch: Batch) -> torch.Tensor:
    labels = torch.tensor([ALPHABET.index(c) + 1 for text, _ in batch for c in text])
    frames = [len(line.patches) for _, line in batch]
    letters = [len(text) for text, _ in batch]
    loss = torch.nn.functional.ctc_loss(
        run(network, batch), labels, frames, letters, reduction="sum", zero_infinity=True
    )
    return loss / len(labels)


def word_accuracy(network: torch.nn.Module, held_out: Batch) -> float:
    """The share of held-out words read exactly, case aside, with no vocabulary."""
    right = 0
    for start in range(0, len(held_out), 50):
        batch = held_out[start : start + 50]
        with torch.no_grad():
            best = run(network, batch).argmax(-1).T.tolist()
        for (text, line), path in zip(batch, best, strict=True):
            classes = [c for c, _ in itertools.groupby(path[: len(line.patches)]) if c]
            right += "".join(ALPHABET[c - 1] for c in classes).lower() == text.lower()
    return right / len(held_out)


def optimisers_for(network: StrokeNetwork, settings: Settings) -> list[torch.optim.Optimizer]:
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


def train(settings: Settings, folder: Path, start: Path | None) -> None:
    torch.manual_seed(settings.seed)
    network = StrokeNetwork()
    average = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(0.98), use_buffers=True)
    optimisers = optimisers_for(network, settings)
    parts = dict(
        zip(["network", "average", "muon", "adam"], [network, average, *optimisers], strict=True)
    )
    checkpoint, step = folder / "checkpoint.pt", 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        step = saved["step"]
        for name, part in parts.items():
            part.load_state_dict(saved[name])

    words, texts = unipen.load("words", folder), unipen.load("texts", folder)
    held_out = [word for word in words if unipen.is_held_out(word.writer)][::4]
    checks = [(word.text, features_of(normalize(word.trace))) for word in held_out]
    checks.sort(key=lambda line: len(line[1].patches))
    words, texts = (
        [s for s in part if not unipen.is_held_out(s.writer)] for part in (words, texts)
    )
    rng = np.random.default_rng([settings.seed, step])
    composer = Composer(words, texts, cut_words(words, folder), rng)

    stream = batches(composer, settings.batch_frames)
    if start and not step:
        lines = [line for batch in itertools.islice(stream, 8) for line in batch]
        lines = [line for line in lines if len(line[1].patches) in USUAL_FRAMES]
        restore(network, load_weights(start), lambda: run(network, lines))
        print(f"held-out words read exactly: {word_accuracy(network.eval(), checks):.1%}")
        network.train()

    losses, started = [], time.process_time()
    for batch in itertools.islice(stream, settings.steps - step):
        loss = loss_per_letter(network, batch)
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = settings.rate_at(step)
            optimiser.step()
            optimiser.zero_grad()
        step += 1
        losses.append(loss.item())
        if step % 10 == 0:
            average.update_parameters(network)
        if step % 100 == 0:
            seconds = time.process_time() - started
            print(f"step {step} loss {np.mean(losses[-100:]):.3f} {seconds:.0f} s of CPU")
        if step % CHECKPOINT_STEPS == 0 or step == settings.steps:
            state = {name: part.state_dict() for name, part in parts.items()}
            torch.save({**state, "step": step, "settings": asdict(settings)}, folder / "next.pt")
            (folder / "next.pt").replace(checkpoint)
            print(f"held-out words read exactly: {word_accuracy(average.eval(), checks):.1%}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path("build/training"))
    parser.add_argument("--steps", type=int, default=Settings.steps)
    parser.add_argument("--rate", type=float, default=Settings.learning_rate)
    parser.add_argument("--start", type=Path, help="exported weights to go on from")
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    torch.set_flush_denormal(True)
    settings = Settings(steps=arguments.steps, learning_rate=arguments.rate)
    train(settings, arguments.folder, arguments.start)
