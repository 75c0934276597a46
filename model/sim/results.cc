// SPDX-License-Identifier: GPL-2.0-only

#include "sim/macs.h"

#include "ns3/delay-sched-results.h"

#include <numeric>

namespace ns3::delaysched
{

std::string
NameOf(const RunResult& run)
{
    return run.typeName.empty() ? ToString(run.mac) : run.typeName;
}

std::optional<double>
GainOver(const RunResult& run, const std::vector<RunResult>& runs)
{
    const RunResult* ours = DelayAwareOf(runs);
    if (ours == nullptr || run.mac == MacKind::DELAY_AWARE || run.steady ||
        run.objective != ours->objective || run.simulatedScore == 0)
    {
        return std::nullopt;
    }
    return ours->simulatedScore / run.simulatedScore;
}

uint64_t
LinkStatistics::Lost(DropReason reason) const
{
    return drops.at(static_cast<size_t>(reason));
}

uint64_t
LinkStatistics::Lost() const
{
    return std::accumulate(drops.begin(), drops.end(), uint64_t{0});
}

} // namespace ns3::delaysched
