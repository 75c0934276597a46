// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SCENARIO_KEYS_H
#define DELAY_SCHED_SCENARIO_KEYS_H

#include "io/read/generated-sites.h"
#include "io/text-files.h"

namespace ns3::delaysched
{

class JsonValue;

// The keys of a deployment that have one value, from a scenario or from a command line. A dot joins
// a key to its group's, as in "modem.bit_rate". All throw Error.

/// Those that stand at a scenario's top level, groups included.
std::vector<std::string> TopKeys();

/// Sets all that the object has, in a deployment that has its nodes. Paths start in `folder`.
void ReadKeys(const JsonValue& root,
              const std::string& folder,
              Deployment& deployment,
              Reading& reading);

/// Overrides one key. It may be spelled as an option, as in "--loss-spell", and begins any error.
void SetKey(Deployment& deployment,
            const std::string& key,
            const std::string& text,
            Reading& reading);

/// Overrides those of the keys that stand in a list such as "position=25m,speed=15,clock=2ms".
void SetUncertainty(Uncertainty& uncertainty, const std::string& list);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SCENARIO_KEYS_H
