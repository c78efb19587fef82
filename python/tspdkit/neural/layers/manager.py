"""Zhang et al.'s manager, which assigns every customer to a vehicle in one shot."""

import torch
from torch import Tensor, nn

NODE_WIDTH, VEHICLE_WIDTH, LAYERS = 32, 64, 3
CLIP = 10.0


class GraphLayer(nn.Module):
    """A GIN layer on the complete graph with mean aggregation; an MLP without `messages`."""

    def __init__(self, inputs: int, messages: bool) -> None:
        super().__init__()
        self.messages = messages
        self.mix = nn.Sequential(
            nn.Linear(inputs, NODE_WIDTH),
            nn.ReLU(),
            nn.Linear(NODE_WIDTH, NODE_WIDTH),
            nn.ReLU(),
            nn.Linear(NODE_WIDTH, NODE_WIDTH),
            nn.BatchNorm1d(NODE_WIDTH),
        )

    def forward(self, x: Tensor) -> Tensor:
        if self.messages:
            x = x + (x.sum(1, keepdim=True) - x) / max(x.shape[1] - 1, 1)
        return self.mix(x.flatten(0, 1)).unflatten(0, x.shape[:2])


class Manager(nn.Module):
    """Algorithm 2. Each vehicle reads the graph through its own one of the `heads`.

    With a single head, all of the vehicles share it.
    """

    def __init__(self, features: int, heads: int, messages: bool) -> None:
        super().__init__()
        widths = [features] + [NODE_WIDTH] * (LAYERS - 1)
        self.layers = nn.ModuleList(GraphLayer(inputs, messages) for inputs in widths)
        self.queries = _head_weights(heads, 2 * NODE_WIDTH)
        self.keys, self.values = _head_weights(heads, NODE_WIDTH), _head_weights(heads, NODE_WIDTH)
        self.vehicle_query = nn.Linear(VEHICLE_WIDTH, VEHICLE_WIDTH, bias=False)
        self.customer_key = nn.Linear(NODE_WIDTH, VEHICLE_WIDTH, bias=False)

    def forward(self, features: Tensor, vehicles: int) -> Tensor:
        """From features [B, N, F], each customer's log-probabilities [B, N - 1, vehicles]."""
        nodes = self._embed(features)
        fleet = self.vehicle_query(self._embed_vehicles(nodes, vehicles))
        scores = self.customer_key(nodes[:, 1:]) @ fleet.mT * VEHICLE_WIDTH**-0.5
        return (CLIP * scores.float().tanh()).log_softmax(-1)

    def _embed(self, x: Tensor) -> Tensor:
        outputs = []
        for layer in self.layers:
            outputs.append(x := layer(x))
        return torch.stack(outputs).sum(0)

    def _embed_vehicles(self, nodes: Tensor, vehicles: int) -> Tensor:
        context, customers = torch.cat([nodes.mean(1), nodes[:, 0]], -1), nodes[:, 1:]
        # Folding each head's keys into its query spares a projection of every customer per head.
        queries = torch.einsum("bc,hcv->bhv", context, self.queries[:vehicles])
        probes = torch.einsum("bhv,hwv->bhw", queries, self.keys[:vehicles])
        weights = (probes @ customers.mT * VEHICLE_WIDTH**-0.5).softmax(-1)
        read = torch.einsum("bhw,hwv->bhv", weights @ customers, self.values[:vehicles])
        return read.expand(-1, vehicles, -1)


def _head_weights(heads: int, inputs: int) -> nn.Parameter:
    return nn.Parameter(torch.randn(heads, inputs, VEHICLE_WIDTH) * inputs**-0.5)
