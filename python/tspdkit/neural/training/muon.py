"""Muon (Jordan et al., 2024): momentum, orthogonalised before it is applied to a weight matrix."""

from collections import defaultdict
from collections.abc import Iterable

import torch
from torch import Tensor

from tspdkit.neural.devices import fast_dtype

MOMENTUM = 0.9
NEWTON_SCHULZ = (3.4445, -4.7750, 2.0315)


def orthogonalised(matrices: Tensor) -> Tensor:
    """Bring the singular values of each of the matrices [count, rows, columns] close to 1."""
    tall = matrices.shape[1] > matrices.shape[2]
    norms = matrices.norm(dim=(1, 2), keepdim=True) + 1e-12
    x = (matrices / norms).to(fast_dtype(matrices.device))
    x = x.mT.contiguous() if tall else x
    a, b, c = NEWTON_SCHULZ
    for _ in range(5):
        gram = x @ x.mT
        x = torch.baddbmm(x, torch.baddbmm(gram, gram, gram, beta=b, alpha=c), x, beta=a)
    return x.mT if tall else x


class Muon(torch.optim.Optimizer):
    """Unlike torch's, it batches matrices of one shape, and avoids bfloat16 where that is slow.

    Updates are as large as Adam's typically are, so that both can share a learning rate.
    """

    def __init__(self, matrices: Iterable[Tensor], weight_decay: float) -> None:
        by_shape = defaultdict(list)
        for matrix in matrices:
            by_shape[matrix.shape].append(matrix)
        groups = [{"params": group} for group in by_shape.values()]
        super().__init__(groups, {"lr": 0.0, "weight_decay": weight_decay})

    @torch.no_grad()
    def step(self) -> None:  # type: ignore[override]
        """Update every matrix that has a gradient."""
        for group in self.param_groups:
            matrices = [matrix for matrix in group["params"] if matrix.grad is not None]
            if not matrices:
                continue
            updates = orthogonalised(torch.stack([self._look_ahead(matrix) for matrix in matrices]))
            size = 0.2 * max(updates.shape[1:]) ** 0.5
            for matrix, update in zip(matrices, updates.float(), strict=True):
                matrix.mul_(1 - group["lr"] * group["weight_decay"])
                matrix.sub_(update, alpha=group["lr"] * size)

    def _look_ahead(self, matrix: Tensor) -> Tensor:
        assert matrix.grad is not None
        if "momentum" not in self.state[matrix]:
            self.state[matrix]["momentum"] = torch.zeros_like(matrix)
        momentum = self.state[matrix]["momentum"].lerp_(matrix.grad, 1 - MOMENTUM)
        return matrix.grad.lerp(momentum, MOMENTUM)
