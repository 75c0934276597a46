// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/scenario-keys.h"

#include "core/stated-limits.h"
#include "io/read/json-reader.h"
#include "io/read/modem-settings.h"
#include "io/read/sheet.h"
#include "io/read/site-readers.h"

#include <cmath>
#include <filesystem>

namespace ns3::delaysched
{

namespace
{

/// A key's value, and what it is set in.
struct Setting
{
    const JsonValue& value;
    Deployment& site;
    const std::string& folder;
    Reading& reading;
};

void
SetDelivery(const Setting& to)
{
    const std::string text = to.value.Raw().is_string() ? to.value.Text() : "%";
    if (!text.empty() && text.back() != '%' && !ReadNumber(text, '.') && !ReadNumber(text, ','))
    {
        At(to.value.Place(),
           [&] { ReadDeliveries(std::filesystem::path(to.folder) / text, to.site, to.reading); });
        return;
    }
    to.site.delivery = to.value.Measure(Quantity::FRACTION);
    if (to.site.delivery > 1)
    {
        to.value.Fail(to.value.Raw().dump() +
                      " is out of range; give a fraction from 0 to 1, or per cent as in \"90%\"");
    }
    if (!to.site.deliveries.empty())
    {
        to.reading.warnings.push_back(to.value.Place() + ": replaces the table's deliveries");
    }
    to.site.deliveries.clear();
}

void
SetFlows(const Setting& to)
{
    const Names nodes(to.site.nodes);
    const JsonValue& value = to.value;
    std::vector<Flow>& flows = to.site.flows;
    flows.clear();
    if (value.Raw().is_array())
    {
        for (const JsonValue& flow : value.Items())
        {
            flow.AllowKeys({"from", "to", "weight"});
            flows.push_back({flow["from"].Among(nodes),
                             flow["to"].Among(nodes),
                             flow.Has("weight") ? flow["weight"].Fraction() : 1});
        }
        if (flows.empty())
        {
            value.Fail("needs at least one flow; leave the key out to schedule links");
        }
        return;
    }
    const auto count = static_cast<uint32_t>(to.site.nodes.size());
    uint32_t first = 0;
    uint32_t end = count;
    if (value.Raw().is_object())
    {
        value.AllowKeys({"to"});
        first = value["to"].Among(nodes);
        end = first + 1;
    }
    else if (value.Raw() != "all")
    {
        value.Fail(R"(must be a list of flows, "all", or as in {"to": "A"})");
    }
    At(value.Place(),
       [&] { RequireAtMost(uint64_t{count - 1} * (end - first), MAX_FLOWS, "flows"); });
    for (uint32_t source = 0; source < count; ++source)
    {
        for (uint32_t sink = first; sink < end; ++sink)
        {
            flows.insert(flows.end(), source == sink ? 0 : 1, {source, sink});
        }
    }
}

Interference&
SinrRule(const Setting& to)
{
    if (to.site.interference.model != Interference::Model::SINR)
    {
        to.value.Fail("only the model sinr takes this key");
    }
    return to.site.interference;
}

Uncertainty&
StatedUncertainty(const Setting& to)
{
    return to.site.uncertainty ? *to.site.uncertainty : to.site.uncertainty.emplace();
}

struct ScenarioKey
{
    std::string name;
    void (*set)(const Setting&);
};

/// In the order in which a scenario's are read.
const std::vector<ScenarioKey>&
ScenarioKeys()
{
    using To = const Setting&;
    static const std::vector<ScenarioKey> keys{
        {"medium",
         [](To to) {
             to.site.medium = static_cast<Medium>(to.value.Choice({"acoustic", "radio"}));
         }},
        {"speed",
         [](To to) {
             to.site.speed =
                 to.value.Raw().is_number() ? to.value.Number() : to.value.Measure(Quantity::SPEED);
         }},
        {"links",
         [](To to) {
             to.site.broadcast = to.value.Choice({"all", "broadcast"}) == 1;
             to.site.links.clear();
             to.site.linkDetails.clear();
         }},
        {"flows", SetFlows},
        {"interference.model",
         [](To to) {
             to.site.interference.model =
                 static_cast<Interference::Model>(to.value.Choice({"all", "range", "sinr"}));
         }},
        {"interference.range",
         [](To to) {
             if (to.site.interference.model == Interference::Model::SINR)
             {
                 to.value.Fail("the model sinr has no range");
             }
             to.site.interference.model = Interference::Model::RANGE;
             to.site.interference.range = to.value.Measure(Quantity::LENGTH);
         }},
        {"interference.tx_power_db",
         [](To to) { to.site.interference.txPowerDb = to.value.Number(); }},
        {"interference.noise_db", [](To to) { to.site.interference.noiseDb = to.value.Number(); }},
        {"interference.threshold_db",
         [](To to) { to.site.interference.thresholdDb = to.value.Number(); }},
        // The paper's appendix: a packet is lost unless log2(1 + SINR) / 2 exceeds the code rate.
        {"interference.code_rate",
         [](To to) {
             if (to.value.Number() <= 0)
             {
                 to.value.Fail("must be positive, and replaces threshold_db");
             }
             SinrRule(to).thresholdDb = 10 * std::log10(std::exp2(2 * to.value.Number()) - 1);
         }},
        {"interference.frequency_hz", [](To to) { SinrRule(to).frequencyHz = to.value.Number(); }},
        {"interference.spreading", [](To to) { SinrRule(to).spreading = to.value.Number(); }},
        {"interference.receiver",
         [](To to) {
             SinrRule(to).idealReceiver = to.value.Choice({"stock", "ideal"}) == 1;
         }},
        {"slot", [](To to) { to.site.slot = to.value.Time(); }},
        {"packet",
         [](To to) {
             const std::string text =
                 to.value.Raw().is_string() ? to.value.Text() : FormatDuration(to.value.Time());
             At(to.value.Place(), [&] { SetPacket(to.site, text); });
         }},
        {"margin", [](To to) { to.site.margin = to.value.Time(); }},
        {"turnaround", [](To to) { to.site.turnaround = to.value.Time(); }},
        {"modem.bit_rate",
         [](To to) {
             At(to.value.Place(), [&, rate = to.value.Fraction()] { SetBitRate(to.site, rate); });
         }},
        {"modem.payload_bytes",
         [](To to) {
             to.site.modem = Modem{to.site.modem.value_or(Modem{}).bitRate,
                                   static_cast<uint32_t>(to.value.Integer(1, 65000))};
         }},
        {"modem.overhead", [](To to) { to.site.overhead = to.value.Time(); }},
        {"uncertainty.position",
         [](To to) { StatedUncertainty(to).position = to.value.Measure(Quantity::LENGTH); }},
        {"uncertainty.speed",
         [](To to) { StatedUncertainty(to).speed = to.value.Measure(Quantity::SPEED); }},
        {"uncertainty.clock", [](To to) { StatedUncertainty(to).clock = to.value.Time(); }},
        {"uncertainty.delay", [](To to) { StatedUncertainty(to).delay = to.value.Time(); }},
        {"uncertainty.motion",
         [](To to) { StatedUncertainty(to).motion = to.value.Measure(Quantity::SPEED); }},
        {"delivery", SetDelivery},
        {"loss_spell", [](To to) { to.site.lossSpell = to.value.Time(); }},
        {"reliable",
         [](To to) {
             if (!to.value.Raw().is_boolean())
             {
                 to.value.Fail("must be true or false");
             }
             to.site.reliable = to.value.Raw().get<bool>();
         }},
        {"retries", [](To to) { to.site.retries = to.value.Integer(0, INT32_MAX); }}};
    return keys;
}

/// The names that begin with the prefix, without it.
std::vector<std::string>
KeysUnder(const std::string& prefix)
{
    std::vector<std::string> names;
    for (const ScenarioKey& key : ScenarioKeys())
    {
        if (key.name.rfind(prefix, 0) == 0)
        {
            names.push_back(key.name.substr(prefix.size()));
        }
    }
    return names;
}

/// Refuses a group whose keys do not go together.
void
CheckGroups(const JsonValue& root)
{
    for (const std::string group : {"interference", "modem", "uncertainty"})
    {
        if (root.Has(group))
        {
            root[group].AllowKeys(KeysUnder(group + "."));
        }
    }
    if (root.Has("interference"))
    {
        const JsonValue rule = root["interference"];
        if ((rule["model"].Raw() == "range") != rule.Has("range"))
        {
            rule["range"].Fail("only the model range takes this key");
        }
        if (rule.Has("code_rate") && rule.Has("threshold_db"))
        {
            rule["code_rate"].Fail("must be positive, and replaces threshold_db");
        }
    }
    if (root.Has("modem") && !root["modem"].Has("bit_rate") &&
        (!root["modem"].Has("overhead") || root["modem"].Raw().size() > 1))
    {
        root["modem"].Fail("the key 'bit_rate' is missing");
    }
}

/// `place` is what errors call the key.
void
SetNamedKey(const std::string& name,
            const std::string& text,
            const std::string& place,
            Deployment& deployment,
            Reading& reading)
{
    const auto key = std::find_if(ScenarioKeys().begin(),
                                  ScenarioKeys().end(),
                                  [&](const ScenarioKey& each) { return each.name == name; });
    if (key == ScenarioKeys().end())
    {
        const std::vector<std::string> ofGroup = KeysUnder(name.substr(0, name.find('.')) + ".");
        throw InputError(
            "unknown key '" + place + "'; the keys " +
            (ofGroup.empty() ? "with one value are " + Listed(KeysUnder(""))
                             : "of " + name.substr(0, name.find('.')) + " are " + Listed(ofGroup)));
    }
    // Numbers, true and false need no quotes in JSON, and all else is a string.
    nlohmann::json value = nlohmann::json::parse(text, nullptr, false);
    if (!value.is_number() && !value.is_boolean() && !(name == "flows" && value.is_object()))
    {
        value = Trimmed(text);
    }
    key->set({JsonValue(value, place), deployment, "", reading});
}

} // namespace

std::vector<std::string>
TopKeys()
{
    std::vector<std::string> names = KeysUnder("");
    for (std::string& name : names)
    {
        name = name.substr(0, name.find('.'));
    }
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return names;
}

void
ReadKeys(const JsonValue& root, const std::string& folder, Deployment& deployment, Reading& reading)
{
    CheckGroups(root);
    if (root.Has("uncertainty"))
    {
        deployment.uncertainty.emplace();
    }
    for (const auto& [name, set] : ScenarioKeys())
    {
        const size_t dot = name.find('.');
        const std::string top = name.substr(0, dot);
        // A list of links is more than one value.
        if (!root.Has(top) || (top == "links" && !root[top].Raw().is_string()))
        {
            continue;
        }
        if (dot == std::string::npos || root[top].Has(name.substr(dot + 1)))
        {
            set({dot == std::string::npos ? root[top] : root[top][name.substr(dot + 1)],
                 deployment,
                 folder,
                 reading});
        }
    }
}

void
SetKey(Deployment& deployment, const std::string& key, const std::string& text, Reading& reading)
{
    const std::string name = Replaced(key, {{"--", ""}, {"-", "_"}});
    if (name == "uncertainty")
    {
        deployment.uncertainty = deployment.uncertainty.value_or(Uncertainty{});
        At(key, [&] { SetUncertainty(*deployment.uncertainty, text); });
        return;
    }
    SetNamedKey(name, text, key, deployment, reading);
    // The packet follows the modem, as with --bit-rate and --payload.
    if ((name == "modem.bit_rate" || name == "modem.payload_bytes") &&
        deployment.modem.value().payloadBytes > 0)
    {
        deployment.packet.reset();
        deployment.shortestPacket.reset();
    }
}

void
SetUncertainty(Uncertainty& uncertainty, const std::string& list)
{
    Deployment holder;
    holder.uncertainty = uncertainty;
    Reading reading;
    std::set<std::string> seen;
    for (size_t start = 0, end = 0; end < list.size() || start == 0; start = end + 1)
    {
        end = std::min(list.size(), list.find(',', start));
        const std::string item = list.substr(start, end - start);
        const size_t equals = item.find('=');
        const std::string key = Trimmed(item.substr(0, equals));
        if (equals == std::string::npos)
        {
            throw InputError("write '" + item +
                             "' as KEY=VALUE, as in position=25m,speed=15,clock=2ms");
        }
        if (!seen.insert(key).second)
        {
            throw InputError("the key '" + key + "' is given twice");
        }
        SetNamedKey("uncertainty." + key, item.substr(equals + 1), key, holder, reading);
    }
    uncertainty = holder.uncertainty.value();
}

} // namespace ns3::delaysched
