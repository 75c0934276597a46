// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PARTS_H
#define DELAY_SCHED_PARTS_H

#include "ns3/channel.h"
#include "ns3/delay-sched-deployment.h"
#include "ns3/object-factory.h"

#include <map>
#include <optional>

namespace ns3::delaysched
{

/// What the user brings to a network. We make the rest.
struct Parts
{
    Ptr<Channel> channel{};
    std::optional<ObjectFactory> phy{};
    std::map<std::string, Ptr<AttributeValue>> phyAttributes{}; ///< those that the factory sets
    /// In a script: the settings as it stated them, where the plan has those that a survey found.
    std::optional<Interference> stated{};
    bool givenPlan = false; ///< the first plan was made elsewhere
};

/// Whether Config::SetDefault, the command line or the environment has changed the default.
bool HasUsersDefault(const TypeId& type, const std::string& attribute);

/// Warns once in the process, however many networks a comparison installs.
void WarnOnceInProcess(const std::string& message);

/// Tells the user, once in the process, if that default is set. `why` says why it does not apply.
void WarnIfOverridden(const TypeId& type, const std::string& attribute, const std::string& why);

constexpr const char* ONLY_ON_USERS_CHANNEL =
    "it applies to a channel that you give to DelaySchedHelper::Install";

/// \throws InputError unless the type has this attribute, and it takes this value
void RequireAttribute(const TypeId& type, const std::string& name, const AttributeValue& value);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PARTS_H
