"""SB3's PPO with masks, and with a start in which only the critic learns."""

import torch
from stable_baselines3 import PPO
from stable_baselines3.common.distributions import Distribution
from stable_baselines3.common.policies import ActorCriticPolicy

from wtmaint.learning.masks import MaskSplitter


class MaskedActorCritic(ActorCriticPolicy):
    features_extractor: MaskSplitter

    def _get_action_dist_from_latent(self, latent_pi: torch.Tensor) -> Distribution:
        logits = self.features_extractor.masked(self.action_net(latent_pi))
        return self.action_dist.proba_distribution(action_logits=logits)


class WarmedPPO(PPO):
    policy: MaskedActorCritic
    critic_steps = 0
    """Until then the actor stands still: an unfitted critic's advice would undo a clone."""

    def scores(self, observations: torch.Tensor) -> torch.Tensor:
        splitter = self.policy.features_extractor
        latent = self.policy.mlp_extractor.forward_actor(splitter(observations))
        return splitter.masked(self.policy.action_net(latent))

    def acting_layers(self) -> list[torch.nn.Module]:
        return [*self.policy.mlp_extractor.policy_net, self.policy.action_net]

    def train(self) -> None:
        for module in self.acting_layers():
            module.requires_grad_(self.num_timesteps > self.critic_steps)
        super().train()
