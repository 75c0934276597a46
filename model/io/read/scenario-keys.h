// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SCENARIO_KEYS_H
#define DELAY_SCHED_SCENARIO_KEYS_H

#include "io/text-files.h"

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

struct JsonValue;

// The keys of a deployment that have one value, from a scenario or from a command line. A dot joins
// a key to its group's, as in "modem.bit_rate". All throw Error.

/// Those that begin with the prefix, without it and up to any of the `ends`.
std::vector<std::string> KeysUnder(const std::string& prefix, const char* ends = "");

/// Sets all that the object has, in a deployment that has its nodes. Paths start in `folder`.
void ReadKeys(const JsonValue& root, const std::string& folder, Deployment& site, Reading& reading);

/// Overrides one key. It may be spelled as an option, as in "--loss-spell", and begins any error.
void SetKey(Deployment& site, const std::string& key, const std::string& text, Reading& reading);

/// Overrides those of the keys that stand in a list such as "position=25m,speed=15,clock=2ms".
void SetUncertainty(Uncertainty& uncertainty, const std::string& list);

/// Gives the deployment a modem if it has none; its payload then fills the packet.
void SetBitRate(Deployment& deployment, const Rational& bitsPerSecond);

// Sites that are named and not read: "line:L,K", "field:N,SIDE", "star:N,RADIUS" and
// "grid:ROWS,COLUMNS,SPACING".

/// Nothing if the source names no such site.
std::optional<Deployment> GeneratedSite(const std::string& source, uint64_t seed);

/// Whether each seed gives another site.
bool IsDrawnFromSeed(const std::string& source);

/// Changes one of the source's numbers, such as "nodes" or "side". \return whether it has that
bool SetSiteKey(std::string& source, const std::string& key, const std::string& value);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SCENARIO_KEYS_H
