// SPDX-License-Identifier: GPL-2.0-only

#include "io/report/row-styles.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// The rows that are most often seen together come first, where styles differ most.
constexpr std::array STYLED_MACS{MacKind::DELAY_AWARE,
                                 MacKind::FRAMED,
                                 MacKind::TDMA,
                                 MacKind::GREEDY,
                                 MacKind::NODE_TDMA,
                                 MacKind::ALOHA,
                                 MacKind::GIVEN,
                                 MacKind::SLOTTED_ALOHA,
                                 MacKind::CW};

} // namespace

std::vector<size_t>
StylesOfRows(const std::vector<std::string>& names)
{
    std::vector<size_t> styles;
    size_t spare = STYLED_MACS.size();
    for (const std::string& name : names)
    {
        const size_t own = std::find_if(STYLED_MACS.begin(),
                                        STYLED_MACS.end(),
                                        [&](MacKind mac) { return name == ToString(mac); }) -
                           STYLED_MACS.begin();
        const bool isFree =
            own < STYLED_MACS.size() && std::count(styles.begin(), styles.end(), own) == 0;
        styles.push_back(isFree ? own : spare++);
    }
    return styles;
}

std::vector<size_t>
StylesOfRows(const std::vector<RunResult>& runs)
{
    std::vector<std::string> names;
    for (const RunResult& run : runs)
    {
        names.push_back(NameOf(run));
    }
    return StylesOfRows(names);
}

std::vector<NamedPlan>
PlansOf(const std::vector<RunResult>& runs)
{
    const std::vector<size_t> styles = StylesOfRows(runs);
    std::vector<NamedPlan> plans;
    for (size_t row = 0; row < runs.size(); ++row)
    {
        if (const std::optional<Plan>& plan = runs[row].plan)
        {
            plans.push_back({NameOf(runs[row]), &*plan, styles[row]});
        }
    }
    return plans;
}

} // namespace ns3::delaysched
