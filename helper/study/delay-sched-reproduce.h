// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_REPRODUCE_H
#define DELAY_SCHED_REPRODUCE_H

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

/// A known value beside the recomputed one.
struct Reproduction
{
    std::string section;  ///< one of ReproductionNames()
    std::string item;     ///< what it is
    std::string expected; ///< the paper's value, or a reference value where it gives none
    std::string computed; ///< here and now
    /// Nothing for a figure that cannot be expected to agree, such as a running time.
    std::optional<bool> matches;
};

/// \return the names of the sections, in the paper's order
std::vector<std::string> ReproductionNames();

/**
 * Recomputes one section of the results of Yang, Ma and Liu, or all if the name is empty. The
 * limits' seconds cap each entry of the timing table. \throws Error
 */
std::vector<Reproduction> Reproduce(const std::string& name = "", const Limits& limits = {});

/// \name The results as a table, as JSON and as a page
///@{
std::string ToText(const std::vector<Reproduction>& results);
std::string ToJson(const std::vector<Reproduction>& results);
std::string ToHtml(const std::vector<Reproduction>& results, const Provenance& provenance);
///@}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_REPRODUCE_H
