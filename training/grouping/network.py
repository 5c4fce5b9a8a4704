"""A graph network whose nodes and edges both keep a state, and pass it to each other."""

from __future__ import annotations

import torch
from torch import Tensor, nn

from semink.analysis.networks.roles import Role


class Round(nn.Module):
    def __init__(self, width: int, edge_width: int):
        super().__init__()
        self.norm = nn.LayerNorm(width)
        self.ends = nn.Linear(width, 2 * edge_width)
        self.edge = nn.Linear(edge_width, edge_width, bias=False)
        self.gather = nn.Linear(width + 3 * edge_width, 2 * width)
        self.update = nn.Linear(2 * width, width)

    def forward(self, nodes: Tensor, neighbours: Tensor, edges: Tensor) -> tuple[Tensor, Tensor]:
        normal = self.norm(nodes)
        mine, theirs = self.ends(normal).chunk(2, dim=1)
        theirs = nn.functional.embedding(neighbours, theirs)
        messages = (self.edge(edges) + mine[:, None] + theirs).relu()
        # The first slots are the neighbours in time, and the last those in each direction.
        heard = [messages[:, :4].mean(1), messages[:, 4:].mean(1), messages.max(1).values]
        change = self.update(self.gather(torch.cat([normal, *heard], dim=1)).relu())
        return nodes + change, edges + messages / 2


class GraphNetwork(nn.Module):
    def __init__(self, features: tuple[int, int], width: int, edge_width: int, rounds: int):
        super().__init__()
        self.nodes = nn.Sequential(
            nn.Linear(features[0], 2 * width),
            nn.ReLU(),
            nn.Linear(2 * width, 2 * width),
            nn.ReLU(),
            nn.Linear(2 * width, width),
        )
        self.edges = nn.Sequential(nn.Linear(features[1], edge_width), nn.ReLU())
        self.rounds = nn.ModuleList(Round(width, edge_width) for _ in range(rounds))
        self.last = nn.Linear(edge_width, edge_width)
        self.norm = nn.LayerNorm(width)
        self.node_head = nn.Linear(width, len(Role) + 2)
        self.edge_head = nn.Linear(edge_width, 1)

    def forward(self, nodes: Tensor, neighbours: Tensor, edges: Tensor) -> tuple[Tensor, Tensor]:
        """For each node, its roles' scores and then its direction; for each edge, its log odds."""
        nodes, edges = self.nodes(nodes), self.edges(edges)
        for step in self.rounds:
            nodes, edges = step(nodes, neighbours, edges)
        together = self.edge_head(self.last(edges).relu())
        return self.node_head(self.norm(nodes)).float(), together[..., 0].float()
