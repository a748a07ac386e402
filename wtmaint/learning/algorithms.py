"""Stable-Baselines3's PPO and DQN, set up from a scenario's `training` section."""

from typing import Any

import numpy as np
import torch
from stable_baselines3 import DQN, PPO
from stable_baselines3.common.logger import Logger
from stable_baselines3.common.utils import LinearSchedule

from wtmaint.engine.network import Network
from wtmaint.engine.training import Training
from wtmaint.learning.vecenv import BatchVecEnv
from wtmaint.numerics.arrays import Array


class BatchedDQN(DQN):
    """Draws exploration for each environment; SB3 makes one draw for them all."""

    def _sample_action(
        self, learning_starts: int, action_noise: Any = None, n_envs: int = 1
    ) -> tuple[Array, Array]:
        assert isinstance(self._last_obs, np.ndarray)
        greedy, _ = self.policy.predict(self._last_obs, deterministic=True)
        # The global generator is the one that SB3 seeds, and that checkpoints keep.
        explores = np.random.random(n_envs) < self.exploration_rate
        anything = np.random.randint(self.q_net.action_space.n, size=n_envs)
        actions = np.where(explores, anything, greedy)
        return actions, actions


Learner = PPO | BatchedDQN


def build_learner(env: BatchVecEnv, training: Training, seed: int) -> Learner:
    rate = training.learning_rate
    shared: dict[str, Any] = {
        "learning_rate": LinearSchedule(rate, rate * (1 - training.learning_rate_decay), 1.0),
        "gamma": training.discount,
        "batch_size": training.batch_size,
        "seed": seed % 2**32,
        "device": "cpu",
    }
    network = {"net_arch": list(training.layers), "optimizer_kwargs": {"fused": True, "eps": 1e-5}}
    learner: Learner
    if training.algo == "ppo":
        shared["batch_size"] = min(
            training.batch_size, training.rollout_steps * training.environments
        )
        learner = PPO(
            "MlpPolicy",
            env,
            n_steps=training.rollout_steps,
            n_epochs=training.epochs,
            gae_lambda=training.gae_lambda,
            clip_range=training.clip_range,
            ent_coef=training.entropy,
            policy_kwargs=network,
            **shared,
        )
    else:
        learner = BatchedDQN(
            "MlpPolicy",
            env,
            buffer_size=training.replay_size,
            learning_starts=0,
            train_freq=training.rollout_steps,
            gradient_steps=training.gradient_steps,
            n_steps=training.return_steps,
            target_update_interval=max(training.target_update_steps, training.environments),
            exploration_initial_eps=training.exploration_start,
            exploration_final_eps=training.exploration_end,
            exploration_fraction=0.5,
            policy_kwargs=network,
            **shared,
        )
    if isinstance(learner, PPO) and env.coach.first_logits is not None:
        with torch.no_grad():
            _linear_layers(learner)[-1].bias.copy_(torch.tensor(env.coach.first_logits))
    learner.set_logger(Logger(None, []))  # The default one litters the temp folder.
    return learner


def greedy_network(learner: Learner, env: BatchVecEnv) -> Network:
    """A copy of the learner's present policy that NumPy can play."""
    layers = tuple(
        (
            layer.weight.detach().numpy().T.astype(float, "C"),
            layer.bias.detach().numpy().astype(float),
        )
        for layer in _linear_layers(learner)
    )
    return Network(env.encoding, layers, "tanh" if isinstance(learner, PPO) else "relu")


def _linear_layers(learner: Learner) -> list[torch.nn.Linear]:
    if isinstance(learner, PPO):
        modules = [*learner.policy.mlp_extractor.policy_net, learner.policy.action_net]
    else:
        modules = list(learner.q_net.q_net)
    return [module for module in modules if isinstance(module, torch.nn.Linear)]
