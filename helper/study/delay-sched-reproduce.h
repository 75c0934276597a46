// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_REPRODUCE_H
#define DELAY_SCHED_REPRODUCE_H

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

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
 * Recomputes the results of Yang, Ma and Liu.
 * \param name of one section, or empty for all
 * \param limits whose seconds cap each entry of the timing table
 * \return the known values beside the recomputed ones
 * \throws Error
 */
std::vector<Reproduction> Reproduce(const std::string& name = "", const Limits& limits = {});

/**
 * \param results of Reproduce
 * \return the tables that the command prints
 */
std::string ToText(const std::vector<Reproduction>& results);

/**
 * \param results of Reproduce
 * \return the document that the command prints with --json
 */
std::string ToJson(const std::vector<Reproduction>& results);

/**
 * \param results of Reproduce
 * \param provenance what the page records about its making
 * \return a self-contained page
 */
std::string ToHtml(const std::vector<Reproduction>& results, const Provenance& provenance);

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_REPRODUCE_H
