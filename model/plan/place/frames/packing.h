// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_FRAMES_PACKING_H
#define DELAY_SCHED_FRAMES_PACKING_H

#include "core/budget.h"
#include "plan/place/frames/order.h"

#include <boost/dynamic_bitset.hpp>

namespace ns3::delaysched
{

/// Which links of a completed deployment can share a frame, at one bit for each pair.
class FramePacker
{
  public:
    explicit FramePacker(const Deployment& deployment);

    /// The ordered pairs of links that cannot share a frame, each link with itself included.
    size_t ConflictCount() const;
    bool AllConflict() const;

    /// Links of which no two share a frame, with many transmissions among them.
    std::vector<uint32_t> HeavyClique(const std::vector<int64_t>& counts) const;

    /// Frames that hold each link's count. It seeks the least time, and stops at `fewest` frames.
    Frames Pack(const std::vector<int64_t>& counts,
                size_t fewest,
                uint64_t seed,
                Budget& budget) const;

    /// Adds to each frame the links that still fit, and that do not make it longer.
    void Fill(Frames& frames) const;

  private:
    using Links = boost::dynamic_bitset<>;

    /// A frame in the making.
    struct Open
    {
        std::vector<uint32_t> links;
        Links blocked;
        std::vector<double> burdens; ///< the weak signals at each of its links' m_shares in turn
    };

    bool TryToAdd(Open& frame, uint32_t link) const;
    Frames FirstFit(const std::vector<uint32_t>& transmissions, Budget& budget) const;
    Duration LongestIn(const std::vector<uint32_t>& frame) const;

    std::vector<uint32_t> m_senders;
    std::vector<Duration> m_lengths;
    std::vector<Links> m_conflicts;
    /// By link, for each receiver that weak signals can break together: every node's share.
    std::vector<std::vector<std::vector<double>>> m_shares;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_FRAMES_PACKING_H
