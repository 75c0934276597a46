// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PAIR_VALUES_H
#define DELAY_SCHED_PAIR_VALUES_H

#include "io/reading.h"

namespace ns3::delaysched
{

/// One quantity, for each sender and receiver that has it.
class PairValues
{
  public:
    /// How several samples of a pair become one value.
    enum class Average
    {
        MEAN,  ///< by their weights
        MEDIAN ///< which a few false readings do not move
    };

    PairValues(uint32_t nodes, std::vector<PairSample> samples, Average average);

    uint32_t NodeCount() const
    {
        return m_nodes;
    }

    const std::optional<double>& Of(const Link& pair) const
    {
        return m_values[IndexOf(pair)];
    }

    /// All pairs that have a value, by sender and then receiver.
    std::vector<PairSample> All() const;

    /// For each pair with several samples: how far the farthest lies from its value, and its line.
    const std::vector<PairSample>& Scatters() const
    {
        return m_scatters;
    }

    /// For a note: how the samples were averaged, or nothing if no pair had several.
    std::string AveragingInWords() const;

    /// Forgets one triangle of a matrix with its nodes in this order, if only that one is all
    /// zeros.
    void DropTriangleOfZeros(const std::vector<uint32_t>& order);

    /// Gives each missing direction the other's value.
    void Mirror();

    /// Whether one of the two directions has the other's value.
    bool IsMirrored(const Link& pair) const
    {
        return m_mirrored[IndexOf(pair)] || m_mirrored[IndexOf({pair.receiver, pair.sender})];
    }

    size_t MirroredCount() const;

  private:
    size_t IndexOf(const Link& pair) const
    {
        return size_t{pair.sender} * m_nodes + pair.receiver;
    }

    uint32_t m_nodes;
    Average m_average;
    std::vector<std::optional<double>> m_values;
    std::vector<bool> m_mirrored;
    std::vector<PairSample> m_scatters;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PAIR_VALUES_H
