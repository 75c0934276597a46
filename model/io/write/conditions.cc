// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/conditions.h"

#include "deployment/losses.h"
#include "deployment/uncertainty.h"
#include "io/write/table.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// The position error that is suggested to someone who has planned for next to none.
constexpr double SUGGESTED_METRES = 10;
constexpr double LEAST_METRES_SHOWN = 1e-5;

/// "5", or "2 to 70". There must be a value.
std::string
RangeInWords(const std::vector<double>& values)
{
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    return Short(*least) + (*least == *most ? "" : " to " + Short(*most));
}

} // namespace

RunConditions
ConditionsOf(const std::vector<RunResult>& runs)
{
    for (const RunResult& run : runs)
    {
        if (run.plan)
        {
            return {&run.plan->deployment};
        }
    }
    return {};
}

const char*
NameOfSetting(const Deployment& deployment)
{
    return deployment.medium == Medium::RADIO ? "site" : "sea";
}

std::string
UncertaintyInWords(const Deployment& deployment)
{
    if (IsExact(deployment))
    {
        return "exact";
    }
    std::vector<double> radii;
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        radii.push_back(RadiusOf(deployment, node));
    }
    const Uncertainty uncertainty = UncertaintyOf(deployment);
    std::string text;
    const auto add = [&](bool applies, const std::string& words) {
        text += !applies ? "" : (text.empty() ? "" : ", ") + words;
    };
    add(*std::max_element(radii.begin(), radii.end()) > 0,
        "positions within " + RangeInWords(radii) + " m");
    add(uncertainty.motion > 0, "motion up to " + Short(uncertainty.motion) + " m/s");
    add(uncertainty.speed > 0, "speed within " + Short(uncertainty.speed) + " m/s");
    add(uncertainty.clock.count() > 0, "clocks within " + ReadableTime(uncertainty.clock));
    add(uncertainty.delay.count() > 0, "delays within " + ReadableTime(uncertainty.delay));
    return text;
}

std::string
SimulatedUncertaintyInWords(const RunConditions& conditions)
{
    Deployment simulated = *conditions.deployment;
    simulated.uncertainty = conditions.actual.value_or(UncertaintyOf(simulated));
    return UncertaintyInWords(simulated);
}

std::string
LossesInWords(const Deployment& deployment)
{
    if (!IsLossy(deployment) && !deployment.reliable)
    {
        return "";
    }
    std::vector<double> percentages;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        for (const uint32_t receiver : ReceiversOf(deployment, link))
        {
            percentages.push_back(
                100 * DeliveryOf(deployment, {deployment.links[link].sender, receiver}));
        }
    }
    std::string text = "links deliver " + RangeInWords(percentages) + "%";
    if (deployment.lossSpell)
    {
        text += ", and lose in spells of " + ReadableTime(*deployment.lossSpell);
    }
    if (!deployment.reliable)
    {
        return text + "; nothing is resent";
    }
    return text + "; each hop is acknowledged, and resent " +
           (deployment.retries ? "at most " + std::to_string(*deployment.retries) + " times"
                               : "until it arrives");
}

std::string
SettingInWords(const RunConditions& conditions)
{
    const Deployment& deployment = *conditions.deployment;
    const auto named = [&](const std::string& uncertainty) {
        const std::string setting = NameOfSetting(deployment);
        return uncertainty == "exact" ? "an exact " + setting
                                      : "a " + setting + " with " + uncertainty;
    };
    const std::string losses = LossesInWords(deployment);
    const std::string echoes =
        deployment.spread.count() > 0 ? ", with echoes of " + ReadableTime(deployment.spread) : "";
    return "In " + named(SimulatedUncertaintyInWords(conditions)) + echoes +
           (conditions.actual ? ", with plans for " + named(UncertaintyInWords(deployment)) : "") +
           (losses.empty() ? "" : " (" + losses + ")");
}

std::string
MetresInWords(double metres)
{
    if (metres < LEAST_METRES_SHOWN)
    {
        return "0 mm";
    }
    const double step = std::pow(10, std::floor(std::log10(metres)) - 2);
    const double shown = step * std::floor(metres / step + 1e-9);
    return shown < 1 ? Short(1000 * shown) + " mm" : Short(shown) + " m";
}

std::string
PositionToleranceInWords(const Deployment& deployment, double metres)
{
    const double more = SUGGESTED_METRES * std::max(1.0, std::ceil(2 * metres / SUGGESTED_METRES));
    const std::string option = "--uncertainty position=" + Short(more) + "m";
    const std::string radii = "raise each radius to at least " + Short(more) + " m";
    // A node's own radius wins over the option.
    const bool ownRadiusIsLess =
        std::any_of(deployment.radii.begin(), deployment.radii.end(), [&](const auto& radius) {
            return radius && *radius < more;
        });
    std::string advice = option;
    if (AllHaveRadii(deployment))
    {
        advice = radii;
    }
    else if (ownRadiusIsLess)
    {
        advice = option + ", and " + radii;
    }
    return "each node may be " + MetresInWords(metres) + " off; to plan for more: " + advice;
}

} // namespace ns3::delaysched
