// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_JSON_RESULTS_H
#define DELAY_SCHED_JSON_RESULTS_H

#include "ns3/delay-sched-io.h"

#include <map>
#include <nlohmann/json.hpp>

namespace ns3::delaysched
{

using Document = nlohmann::ordered_json;

Document Fractions(const std::vector<Rational>& values);

/// `uncertainty` in the form of a scenario, and `radii` by node, if the deployment has them.
Document UncertaintyKeys(const Deployment& deployment);

/// Appends a top-level key's value to the text, for lists too long to build as a Document first.
using Emitter = std::function<void(std::string& text)>;

/**
 * One top-level key to a line, and one entry of a list of rows or objects to a line.
 * \param emitters write the values of these keys, in place of what the document has there
 */
std::string Dump(const Document& document, const std::map<std::string, Emitter>& emitters = {});

/// Appends the value without any line break.
void AppendCompact(const Document& value, std::string& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_JSON_RESULTS_H
