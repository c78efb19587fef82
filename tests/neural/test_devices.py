"""Choosing devices and sharing them out, on machines whose GPUs are only pretended."""

import os
from contextlib import nullcontext
from types import SimpleNamespace
from unittest import mock

import pytest
import torch

import tspdkit as tk
from tspdkit.neural import devices
from tspdkit.neural.training import team
from tspdkit.neural.training.algorithms.reinforce import reinforce_loss


@pytest.fixture
def three_gpus(monkeypatch):
    monkeypatch.setattr(torch.cuda, "is_available", lambda: True)
    monkeypatch.setattr(torch.cuda, "device_count", lambda: 3)
    monkeypatch.setattr(torch.backends.mps, "is_available", lambda: False)


def test_gpus_that_torch_cannot_use_are_passed_over(three_gpus, monkeypatch):
    assert str(devices.choose_device()) == "cuda:0"
    monkeypatch.setattr(torch.cuda, "is_available", lambda: False)
    assert str(devices.choose_device()) == "cpu"
    with pytest.raises(tk.InputError, match="no cuda device"):
        devices.choose_device("cuda")


def test_under_torchrun_a_worker_takes_the_gpu_of_its_rank_unless_told(three_gpus, monkeypatch):
    monkeypatch.setenv("LOCAL_RANK", "2")
    assert [devices.choose_device(name).index for name in ("auto", "cuda", "cuda:1")] == [2, 2, 1]


def test_local_workers_get_a_gpu_each_and_stay_on_loopback(three_gpus, monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(team, "joined", lambda *_: nullcontext(team.Team()))
    with mock.patch("subprocess.Popen") as start, team.assembled(3, torch.device("cuda:1")):
        leaders = dict(os.environ)
    taken = []
    for call in start.call_args_list:
        with team.following(call.args[0][3:]) as (_, device):
            taken.append(str(device))
    assert taken == ["cuda:2", "cuda:0"]
    for environment in (leaders, start.call_args.kwargs["env"]):
        assert environment["GLOO_SOCKET_IFNAME"] == environment["NCCL_SOCKET_IFNAME"]
        assert environment["NCCL_SOCKET_IFNAME"] == team.LOOPBACK
    assert os.environ == {}


@pytest.mark.parametrize(
    ("others", "nccl"),
    [(("here", 1), True), (("there", 0), True), (("here", 0), False), (None, False)],
)
def test_nccl_is_for_workers_that_each_have_a_gpu(monkeypatch, others, nccl):
    monkeypatch.setattr(torch.distributed, "is_nccl_available", lambda: True)
    monkeypatch.setattr("socket.gethostname", lambda: "here")
    pair = SimpleNamespace(size=2, gather=lambda own: [own, others])
    assert team._each_has_a_gpu(pair, torch.device("cuda:0")) == nccl


def test_mps_computes_in_single_precision():
    assert devices.fast_dtype(torch.device("mps")) == torch.float32
    assert isinstance(devices.mixed_precision(torch.device("mps")), nullcontext)


def test_every_weight_gets_a_gradient_in_bfloat16(monkeypatch, untrained, tiny):
    monkeypatch.setattr(devices, "fast_dtype", lambda device: torch.bfloat16)
    model = untrained("tspd", tiny, model="am")._model.cpu()
    reinforce_loss(model, tk.generate(nodes=6, count=2), 4, 0.0)[0].backward()
    assert [name for name, weight in model.named_parameters() if weight.grad is None] == []
    with devices.mixed_precision(model.device):  # only some versions of torch fail the above
        assert not torch.is_autocast_cache_enabled()
