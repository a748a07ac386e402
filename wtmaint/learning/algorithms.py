"""A learner, set up from a scenario's `training` section."""

from typing import Any

import torch
from stable_baselines3.common.logger import Logger

from wtmaint.engine.network import Network
from wtmaint.engine.training import Training
from wtmaint.learning import schedules
from wtmaint.learning.dqn import BatchedDQN, PlainQNetworks
from wtmaint.learning.masks import MaskSplitter
from wtmaint.learning.ppo import MaskedActorCritic, WarmedPPO
from wtmaint.learning.replay import Replay
from wtmaint.learning.vecenv import BatchVecEnv

Learner = WarmedPPO | BatchedDQN


def build_learner(env: BatchVecEnv, training: Training, seed: int) -> Learner:
    episodes = training.total_steps / env.simulator.steps
    shared: dict[str, Any] = {
        "learning_rate": schedules.learning_rate(training, episodes),
        "gamma": training.discount,
        "seed": seed % 2**32,
        "device": "cpu",
        "policy_kwargs": {
            "net_arch": list(training.layers),
            "optimizer_kwargs": {"fused": True, "eps": 1e-5},
            "features_extractor_class": MaskSplitter,
            "features_extractor_kwargs": {"options": env.masked_options},
        },
    }
    learner: Learner
    if training.algo == "ppo":
        learner = _ppo(env, training, shared)
    else:
        learner = BatchedDQN(
            PlainQNetworks,
            env,
            buffer_size=training.replay_size,
            replay_buffer_class=Replay,
            replay_buffer_kwargs={"training": training},
            learning_starts=0,
            batch_size=training.batch_size,
            train_freq=training.rollout_steps,
            gradient_steps=training.gradient_steps,
            target_update_interval=max(training.target_update_steps, training.environments),
            **shared,
        )
        learner.exploration_schedule = schedules.exploration(training, episodes)
    learner.set_logger(Logger(None, []))  # The default one litters the temp folder.
    return learner


def greedy_network(learner: Learner, env: BatchVecEnv) -> Network:
    """A copy of the learner's present policy that NumPy can play."""
    layers = tuple(
        (
            layer.weight.detach().numpy().T.astype(float, "C"),
            layer.bias.detach().numpy().astype(float),
        )
        for layer in learner.acting_layers()
        if isinstance(layer, torch.nn.Linear)
    )
    return Network(env.encoding, layers, "tanh" if isinstance(learner, WarmedPPO) else "relu")


def _ppo(env: BatchVecEnv, training: Training, shared: dict[str, Any]) -> WarmedPPO:
    rollout = training.rollout_steps * training.environments
    learner = WarmedPPO(
        MaskedActorCritic,
        env,
        n_steps=training.rollout_steps,
        batch_size=min(training.batch_size, rollout),
        n_epochs=training.epochs,
        gae_lambda=training.gae_lambda,
        clip_range=training.clip_range,
        ent_coef=training.entropy,
        **shared,
    )
    learner.critic_steps = training.critic_rollouts * rollout if training.teacher else 0
    if env.coach.first_logits is not None:
        with torch.no_grad():
            learner.policy.action_net.get_parameter("bias").copy_(
                torch.tensor(env.coach.first_logits)
            )
    return learner
