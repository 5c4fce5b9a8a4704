"""Compose pages, train both networks on them, and write the models.

Run: python -m training.grouping.train. Composed pages and checkpoints are kept in its folder, so a
run that is stopped goes on from there.
"""

from __future__ import annotations

import argparse
import pickle
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from semink.analysis.networks.models import LINE_MODEL, STROKE_MODEL
from semink.analysis.networks.roles import Role
from training.grouping import material
from training.grouping.examples import Example, examples_of
from training.grouping.network import GraphNetwork
from training.grouping.pages import compose

SHARD_PAGES = 500
CHECKPOINT_STEPS = 250
LEARNING_RATE = 4e-3
MARK_WEIGHT = 3.0  # against a stroke of writing, of which there are so many more


@dataclass(frozen=True)
class Plan:
    model: Path
    width: int
    edge_width: int
    rounds: int
    batch_nodes: int


STROKES = Plan(STROKE_MODEL, width=96, edge_width=48, rounds=5, batch_nodes=1200)
LINES = Plan(LINE_MODEL, width=32, edge_width=48, rounds=3, batch_nodes=512)


def composed(
    folder: Path, shard: int, held_out: bool = False
) -> list[tuple[Example, Example | None]]:
    cached = folder / f"{'held-out' if held_out else 'pages'}-{shard}.pickle"
    if not cached.exists():
        source, random = material.load(folder, held_out), Random(shard)
        pages = [examples_of(compose(source, random), random) for _ in range(SHARD_PAGES)]
        cached.write_bytes(pickle.dumps(pages))
    return list(pickle.loads(cached.read_bytes()))


def joined(examples: Sequence[Example]) -> list[Tensor]:
    """Many pages as one graph, of a size that the CPU's kernels have met before."""
    starts = np.cumsum([0, *(len(each.roles) for each in examples)])
    columns = [
        [each.graph.nodes for each in examples],
        [e.graph.neighbours.astype(np.intp) + at for e, at in zip(examples, starts, strict=False)],
        [each.graph.edges for each in examples],
        *zip(*(each[1:] for each in examples), strict=True),
    ]
    spare = -starts[-1] % 256
    arrays = [np.concatenate([*c, np.zeros((spare, *c[0].shape[1:]), c[0].dtype)]) for c in columns]
    arrays[1][starts[-1] :] = np.arange(starts[-1], starts[-1] + spare)[:, None]
    arrays[4][starts[-1] :] = -1
    tensors = map(torch.from_numpy, arrays)
    return [tensor.float() if tensor.is_floating_point() else tensor for tensor in tensors]


def batches(examples: list[Example], nodes: int, random: Random) -> Iterator[list[Tensor]]:
    batch: list[Example] = []
    while True:
        for example in random.sample(examples, len(examples)):
            batch.append(example)
            if sum(len(each.roles) for each in batch) > nodes:
                yield joined(batch)
                batch = []


def loss_and_errors(network: GraphNetwork, batch: list[Tensor]) -> tuple[Tensor, list[float]]:
    """The errors are shares of the strokes of writing, of the other strokes, and of the edges."""
    nodes, neighbours, edges, groups, roles, angles = batch
    with torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported()):
        scores, odds = network(nodes, neighbours, edges)
    is_writing, is_mark = roles == Role.WRITING, roles > Role.WRITING
    weights = torch.tensor([1.0] + [MARK_WEIGHT] * (len(Role) - 1))
    loss = functional.cross_entropy(
        scores[:, :-2], roles, weights, ignore_index=-1, label_smoothing=0.01
    )
    directions = torch.stack([angles.cos(), angles.sin()], dim=1)
    loss += functional.smooth_l1_loss(scores[is_writing, -2:], directions[is_writing], beta=0.1)
    # Only strokes of one role are ever grouped.
    counts = (neighbours != torch.arange(len(roles))[:, None]) & (
        roles[neighbours] == roles[:, None]
    )
    together = (groups[neighbours] == groups[:, None])[counts]
    loss += 3 * functional.binary_cross_entropy_with_logits(odds[counts], together.float())
    wrong = scores[:, :-2].argmax(1) != roles
    errors = wrong[is_writing], wrong[is_mark], (odds[counts] > 0) != together
    return loss, [float(each.float().mean()) for each in errors]


def train(plan: Plan, examples: list[Example], steps: int, folder: Path) -> GraphNetwork:
    torch.manual_seed(0)
    features = examples[0].graph.nodes.shape[1], examples[0].graph.edges.shape[2]
    network = GraphNetwork(features, plan.width, plan.edge_width, plan.rounds)
    hidden = {p for name, p in network.named_parameters() if p.ndim == 2 and "head" not in name}
    optimisers = [
        torch.optim.Muon(
            [p for p in network.parameters() if p in hidden],
            adjust_lr_fn="match_rms_adamw",
            ns_steps=4,
        ),
        torch.optim.AdamW([p for p in network.parameters() if p not in hidden]),
    ]
    checkpoint, parts, done = folder / f"{plan.model.stem}.pt", [network, *optimisers], 0
    if checkpoint.exists():
        done, states = torch.load(checkpoint)
        for part, state in zip(parts, states, strict=True):
            part.load_state_dict(state)
    stream = batches(examples, plan.batch_nodes, Random(done))
    for step in range(done + 1, steps + 1):
        loss, errors = loss_and_errors(network, next(stream))
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        for optimiser in optimisers:
            rate = min(step / 50, 1, 0.01 + 1.5 * (1 - step / steps))
            optimiser.param_groups[0]["lr"] = LEARNING_RATE * rate
            optimiser.step()
            optimiser.zero_grad()
        if step % CHECKPOINT_STEPS == 0 or step == steps:
            torch.save(
                (step, [part.state_dict() for part in parts]), checkpoint.with_suffix(".new")
            )
            checkpoint.with_suffix(".new").replace(checkpoint)
            print(
                f"step {step}: errors {np.round(errors, 3)}, {time.process_time():.0f} s",
                flush=True,
            )
    return network.eval()


def export(network: GraphNetwork, example: Example, target: Path) -> None:
    inputs, outputs = ["nodes", "neighbours", "edges"], ["scores", "log_odds"]
    torch.onnx.export(
        network,
        tuple(joined([example])[:3]),
        target,
        input_names=inputs,
        output_names=outputs,
        dynamic_axes={name: {0: "count"} for name in inputs + outputs},
        dynamo=False,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path("build/grouping"))
    parser.add_argument("--shards", type=int, default=9, help=f"of {SHARD_PAGES} pages each")
    parser.add_argument("--steps", type=int, default=3000)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    pages = [
        page for shard in range(arguments.shards) for page in composed(arguments.folder, shard)
    ]
    held_out = composed(arguments.folder, 0, held_out=True)
    for which, plan, steps in [(1, LINES, arguments.steps // 2), (0, STROKES, arguments.steps)]:
        examples, checks = ([p[which] for p in each if p[which]] for each in (pages, held_out))
        network = train(plan, examples, steps, arguments.folder)
        with torch.no_grad():
            print("held-out errors", np.round(loss_and_errors(network, joined(checks))[1], 4))
        export(network, examples[0], plan.model)


if __name__ == "__main__":
    main()
