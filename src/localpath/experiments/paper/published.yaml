# What Lü, Jin and Zhou (arXiv:0905.3558) report. It serves for comparison, and no experiment reads it.
# Table values are text, because their printed digits set the precision of a comparison.

# A dataset is the paper's if it has this name and this SHA-256.
datasets:
  PPI: a4c68da26c7692535735d1fdd5557550ce11ce11cb71afa00448111b8bc51b5d
  NS: 2521bdae0f66bab156e82daaf1db7775cef75e7244c2bde4023adc7fa2081c23
  Grid: 068e3413a03be675bfbc6103ae1d47ef01c6c14ece0c437d56c48a9eee065c7c
  PB: 6bce5de253c734604fe3395eb01ef02fad358314a4c67afdb628eac974e8a653
  INT: f4f776efc88b0de5ce5358b17a7d1718445ae0dc99f42de8d33302d27e0883b5
  USAir: 80dcddd8538a4dae5f9d60c91f84b10d59f6b0705baf04788e22c6660f51ad0b

descriptions:
  PPI: Interactions between the proteins of yeast
  NS: Scientists who wrote papers on networks together
  Grid: The power grid of the western United States
  PB: Links between political blogs in the United States
  INT: Routers of the Internet
  USAir: Flights between airports in the United States

protocol: {realisations: 10, probe_fraction: 0.1, split: connected}
model: {nodes: 1000, degree: 10, noise: 0.2, dimensions: 10, probe_fraction: 0.1}

# Each row follows the order of `datasets`.
Table I:
  N: ["2375", "379", "4941", "1222", "5022", "332"]
  M: ["11693", "941", "6594", "16717", "6258", "2126"]
  ⟨k⟩: ["9.847", "4.823", "2.669", "27.360", "2.492", "12.807"]
  ⟨d⟩: ["4.59", "4.93", "15.87", "2.51", "5.99", "2.46"]
  C: ["0.388", "0.798", "0.107", "0.360", "0.033", "0.749"]
  r: ["0.454", "-0.082", "0.003", "-0.221", "-0.138", "-0.208"]
  H: ["3.476", "1.663", "1.450", "2.970", "5.503", "3.464"]
Table II:
  CN: ["0.915", "0.983", "0.627", "0.924", "0.653", "0.958"]
  LP: ["0.970", "0.988", "0.697", "0.941", "0.943", "0.960"]
  Katz: ["0.972", "0.988", "0.952", "0.936", "0.975", "0.956"]
  LP*: ["0.970", "0.988", "0.697", "0.939", "0.941", "0.959"]
Table III:
  CN: ["10690", "253", "5161", "31112", "6711", "2208"]
  LP: ["543589", "1638", "11344", "2873403", "27641", "93892"]
  Katz: ["8073316", "27479", "69961063", "1051528", "72550935", "17603"]
Table IV:
  ⟨d⟩: ["4.59", "4.93", "15.87", "2.51", "5.99", "2.46"]
  LP: ["0.970", "0.988", "0.697", "0.941", "0.943", "0.960"]
  LP4: ["0.973", "0.989", "0.759", "0.937", "0.959", "0.959"]
  Improvement: ["0.309", "0.101", "8.90", "-0.425", "1.70", "-0.104"]

text:
  model_ties: {zero_share: "94.01", one_share: "79.87"}
  INT_ties: {zero_share: "99.59", one_share: "91.11"}
  # The best of CN, LP and Katz in Table II. NS is a tie there, and the text treats Grid.
  winners: {PPI: Katz, PB: LP, INT: Katz, USAir: LP}
  # Where the paper itself says that LP is far behind Katz.
  admitted_behind: [Grid]
  # Where the paper says that walks of length 4 do little.
  little_from_longer_walks: [PPI, NS, INT]
  NS_components: "268"
  fixed_epsilon: {usual: 0.01, USAir: -0.01}
  fixed_epsilon_loss_percent: 1
  largest_model_beta: 0.03
  # The powers of N and of k.
  time: {CN: [1, 2], LP: [1, 3], Katz: [3, 0], LP4: [1, 4]}
  memory: {CN: [1, 1], LP: [1, 1], Katz: [2, 0]}

# The groups of claims that differ, the most important first.
groups:
  model: Claims that hold on only a part of the model
  unexplained: Differences with no known cause
  noise: Too close to call
  machine: Times, which depend on the machine
  counting: The paper counted something else
  slip: Slips of print and rounding
# Known causes, by place, dataset and quantity. They go in a claim's note, never in its verdict.
# `ours` is the value, or the range of values, that the cause explains.
causes:
  Table I/NS/M:
    {ours: [914], group: slip, why: "Two digits are swapped. The paper's own ⟨k⟩ = 4.823 gives 914."}
  Table I/PB/M:
    {ours: [16714], group: counting, why: The paper counts the 3 self-loops of the original file.}
  Table I/PB/⟨k⟩:
    {ours: [27.355], group: counting, why: &loops "It follows from the paper's M, which counts 3 self-loops."}
  Table I/PB/H: {ours: [2.971], group: counting, why: *loops}
  Section III/INT/% of pairs with CN score 0:
    {ours: [99.48], group: counting, why: &training The paper probably counted on one training set.}
  Section III/INT/% of the rest with score 1: {ours: [92.04], group: counting, why: *training}
  Table II/Grid/Katz:
    # The independent mean over 100 splits, give or take three standard errors of a mean of ten.
    ours: [0.959, 0.968]
    group: unexplained
    why: >-
      An independent implementation agrees with ours. There are two candidate causes, both fitted
      after the fact and neither confirmed: a β at or just past 1/λ_max of the training set, or the
      loss of scores below 1e-15 at β = 0.1. Either gives about the paper's value.
