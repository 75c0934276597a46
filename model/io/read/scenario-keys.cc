// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/scenario-keys.h"

#include "deployment/modem.h"
#include "deployment/tracks.h"
#include "io/read/deliveries.h"
#include "io/read/json-reader.h"

namespace ns3::delaysched
{

namespace
{

/// A key's value, and what it is set in.
struct Setting : JsonValue
{
    Deployment& site;
    const std::string& folder;
    Reading& reading;

    Interference& Sinr() const
    {
        REFUSE_IF(site.interference.model != Interference::Model::SINR,
                  Where() + "only the model sinr takes this key");
        return site.interference;
    }

    Uncertainty& Doubt() const
    {
        return site.uncertainty ? *site.uncertainty : site.uncertainty.emplace();
    }
};

/// From one time on air, or from a range of them such as "100ms..1s".
void
SetPacket(const Setting& to)
{
    const std::string text = to.raw.is_string() ? to.Text() : FormatDuration(to.Time());
    const size_t dots = text.find("..");
    const std::string least = dots < text.size() ? Trimmed(text.substr(0, dots)) : text;
    const std::string most = dots < text.size() ? Trimmed(text.substr(dots + 2)) : text;
    const auto bare = [](const std::string& time) { return std::isalpha(time.back() & 0xff) == 0; };
    At(to.place, [&] {
        REFUSE_IF(dots < text.size() && (least.empty() || most.empty() || most[0] == '.' ||
                                         bare(least) != bare(most)),
                  "'" + text + "' is not a range of times; write it as 100ms..1s");
        const Duration shortest = ParseDuration(least);
        to.site.packet = ParseDuration(most);
        REFUSE_IF(shortest > to.site.packet,
                  "the range '" + text + "' must give the shorter time first");
        to.site.shortestPacket = shortest < to.site.packet ? std::optional(shortest) : std::nullopt;
    });
}

void
SetDelivery(const Setting& to)
{
    const std::string text = to.raw.is_string() ? to.Text() : "";
    if (!text.empty() && text.back() != '%' && !ReadNumber(text))
    {
        const std::string path = std::filesystem::path(to.folder) / text;
        At(to.place, [&] { WithFile(path, to.reading, ReadDeliveries, to.site); });
        return;
    }
    to.site.delivery = to.Measure(Quantity::FRACTION);
    REFUSE_IF(to.site.delivery > 1,
              to.Where() + to.raw.dump() +
                  " is out of range; give a fraction from 0 to 1, or per cent as in \"90%\"");
    if (!to.site.deliveries.empty())
    {
        to.site.deliveries.clear();
        to.reading.warnings.push_back(to.Where() + "replaces the table's deliveries");
    }
}

void
SetFlows(const Setting& to)
{
    const Names nodes(to.site.nodes);
    std::vector<Flow>& flows = to.site.flows;
    flows.clear();
    if (to.raw.is_array())
    {
        REFUSE_IF(to.raw.empty(),
                  to.Where() + "needs at least one flow; leave the key out to schedule links");
        for (const JsonValue& flow : to.Items())
        {
            flow.AllowKeys({"from", "to", "weight"});
            flows.push_back({flow["from"].Among(nodes), flow["to"].Among(nodes)});
            flows.back().weight = flow.Has("weight") ? flow["weight"].Fraction() : 1;
        }
        return;
    }
    const bool all = to.raw == "all";
    REFUSE_IF(!all && !to.raw.is_object(),
              to.Where() + R"(must be a list of flows, "all", or as in {"to": "A"})");
    if (!all)
    {
        to.AllowKeys({"to"});
    }
    const uint32_t count = to.site.nodes.size();
    const uint32_t first = all ? 0 : to["to"].Among(nodes);
    const uint32_t end = all ? count : first + 1;
    At(to.place, [&] { RequireAtMost(uint64_t{count - 1} * (end - first), MAX_FLOWS, "flows"); });
    for (uint32_t source = 0; source < count; ++source)
    {
        for (uint32_t sink = first; sink < end; ++sink)
        {
            if (source != sink)
            {
                flows.push_back({source, sink});
            }
        }
    }
}

void
SetDuration(const Setting& to)
{
    REFUSE_IF(!IsMission(to.site),
              to.Where() + "is the length of a mission, but no node has a track");
    to.site.duration = to.MissionTime();
    REFUSE_IF(to.site.duration <= Duration::zero(), to.Where() + "must be longer than zero");
}

using ScenarioKey = std::pair<std::string, void (*)(const Setting&)>;

/// In the order in which a scenario's are read.
const std::vector<ScenarioKey>&
ScenarioKeys()
{
    using To = const Setting&;
    using Model = Interference::Model;
    static const std::vector<ScenarioKey> keys{
        {"medium",
         [](To to) {
             to.site.medium = Medium(to.Choice({"acoustic", "radio"}));
         }},
        {"speed",
         [](To to) {
             to.site.speed = to.raw.is_number() ? to.Number() : to.Measure(Quantity::SPEED);
         }},
        {"links",
         [](To to) {
             to.site.broadcast = to.Choice({"all", "broadcast"}) == 1;
             to.site.links.clear();
             to.site.linkDetails.clear();
         }},
        {"flows", SetFlows},
        {"duration", SetDuration},
        {"interference.model",
         [](To to) {
             to.site.interference.model = Model(to.Choice({"all", "range", "sinr"}));
         }},
        {"interference.range",
         [](To to) {
             REFUSE_IF(to.site.interference.model == Model::SINR,
                       to.Where() + "the model sinr has no range");
             to.site.interference.model = Model::RANGE;
             to.site.interference.range = to.Measure(Quantity::LENGTH);
         }},
        {"interference.tx_power_db", [](To to) { to.site.interference.txPowerDb = to.Number(); }},
        {"interference.noise_db", [](To to) { to.site.interference.noiseDb = to.Number(); }},
        {"interference.threshold_db",
         [](To to) { to.site.interference.thresholdDb = to.Number(); }},
        // The paper's appendix: a packet is lost unless log2(1 + SINR) / 2 exceeds the code rate.
        {"interference.code_rate",
         [](To to) {
             REFUSE_IF(to.Number() <= 0,
                       to.Where() + "must be positive, and replaces threshold_db");
             to.Sinr().thresholdDb = 10 * std::log10(std::exp2(2 * to.Number()) - 1);
         }},
        {"interference.frequency_hz", [](To to) { to.Sinr().frequencyHz = to.Number(); }},
        {"interference.spreading", [](To to) { to.Sinr().spreading = to.Number(); }},
        {"interference.receiver",
         [](To to) {
             to.Sinr().idealReceiver = to.Choice({"stock", "ideal"}) == 1;
         }},
        {"slot", [](To to) { to.site.slot = to.Time(); }},
        {"packet", SetPacket},
        {"margin", [](To to) { to.site.margin = to.Time(); }},
        {"turnaround", [](To to) { to.site.turnaround = to.Time(); }},
        {"spread", [](To to) { to.site.spread = to.Time(); }},
        {"modem.bit_rate",
         [](To to) { At(to.place, [&, rate = to.Fraction()] { SetBitRate(to.site, rate); }); }},
        {"modem.payload_bytes",
         [](To to) {
             to.site.modem = to.site.modem.value_or(Modem{});
             to.site.modem->payloadBytes = to.CountUpTo(MAX_PAYLOAD_BYTES, "bytes of payload");
         }},
        {"modem.overhead", [](To to) { to.site.overhead = to.Time(); }},
        {"uncertainty.position", [](To to) { to.Doubt().position = to.Measure(Quantity::LENGTH); }},
        {"uncertainty.speed", [](To to) { to.Doubt().speed = to.Measure(Quantity::SPEED); }},
        {"uncertainty.clock", [](To to) { to.Doubt().clock = to.Time(); }},
        {"uncertainty.delay", [](To to) { to.Doubt().delay = to.Time(); }},
        {"uncertainty.motion", [](To to) { to.Doubt().motion = to.Measure(Quantity::SPEED); }},
        {"delivery", SetDelivery},
        {"loss_spell", [](To to) { to.site.lossSpell = to.Time(); }},
        {"reliable", [](To to) { to.site.reliable = to.Boolean(); }},
        {"retries", [](To to) { to.site.retries = to.Integer(0, INT32_MAX); }}};
    return keys;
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
        const bool byRange = rule["model"].raw == "range";
        REFUSE_IF(byRange && !rule.Has("range"), "interference: the key 'range' is missing");
        REFUSE_IF(!byRange && rule.Has("range"),
                  "interference.range: only the model range takes this key");
        REFUSE_IF(rule.Has("code_rate") && rule.Has("threshold_db"),
                  "interference.code_rate: must be positive, and replaces threshold_db");
    }
    REFUSE_IF(root.Has("modem") && !root["modem"].Has("bit_rate") &&
                  (!root["modem"].Has("overhead") || root["modem"].raw.size() > 1),
              "modem: the key 'bit_rate' is missing");
}

/// `to` holds the value as a text, and what errors call the key.
void
SetNamedKey(const std::string& name, const Setting& to)
{
    const auto key = boost::find_if(ScenarioKeys(), [&](auto& each) { return each.first == name; });
    const std::string group = name.substr(0, name.find('.'));
    REFUSE_IF(key == ScenarioKeys().end(),
              "unknown key '" + to.place + "'; the keys " +
                  (KeysUnder(group + ".").empty()
                       ? "with one value are " + Listed(KeysUnder(""))
                       : "of " + group + " are " + Listed(KeysUnder(group + "."))));
    // Numbers, true and false need no quotes in JSON, and all else is a string.
    const nlohmann::json parsed = nlohmann::json::parse(to.Text(), nullptr, false);
    const bool typed =
        parsed.is_number() || parsed.is_boolean() || (name == "flows" && parsed.is_object());
    key->second(
        {{typed ? parsed : nlohmann::json(Trimmed(to.Text())), to.place}, to.site, "", to.reading});
}

} // namespace

Strings
KeysUnder(const std::string& prefix, const char* ends)
{
    Strings names;
    for (const auto& [name, set] : ScenarioKeys())
    {
        const std::string rest = name.substr(0, name.find_first_of(ends)).erase(0, prefix.size());
        if (name.rfind(prefix, 0) == 0 && !any_of_equal(names, rest))
        {
            names.push_back(rest);
        }
    }
    return names;
}

void
ReadKeys(const JsonValue& root, const std::string& folder, Deployment& site, Reading& reading)
{
    CheckGroups(root);
    if (root.Has("uncertainty"))
    {
        site.uncertainty = Uncertainty{};
    }
    for (const auto& [name, set] : ScenarioKeys())
    {
        const nlohmann::json::json_pointer pointer(Replaced("." + name, {{".", "/"}}));
        // A list of links is more than one value.
        if (root.raw.contains(pointer) && (name != "links" || root.raw[pointer].is_string()))
        {
            set({{root.raw[pointer], name}, site, folder, reading});
        }
    }
}

void
SetKey(Deployment& site, const std::string& key, const std::string& text, Reading& reading)
{
    const std::string name = Replaced(key, {{"--", ""}, {"-", "_"}});
    if (name == "uncertainty")
    {
        site.uncertainty = site.uncertainty.value_or(Uncertainty{});
        At(key, [&] { SetUncertainty(*site.uncertainty, text); });
        return;
    }
    SetNamedKey(name, {{text, key}, site, "", reading});
    // The packet follows the modem, as with --bit-rate and --payload.
    if (IsOneOf(name, "modem.bit_rate|modem.payload_bytes") && site.modem.value().payloadBytes > 0)
    {
        site.packet = site.shortestPacket = std::nullopt;
    }
}

void
SetUncertainty(Uncertainty& uncertainty, const std::string& list)
{
    Deployment holder;
    holder.uncertainty = uncertainty;
    Reading reading;
    std::set<std::string> seen;
    for (size_t start = 0; start <= list.size();)
    {
        const size_t end = std::min(list.size(), list.find(',', start));
        const std::string item = list.substr(start, end - start);
        start = end + 1;
        const size_t equals = item.find('=');
        const std::string key = Trimmed(item.substr(0, equals));
        REFUSE_IF(equals == std::string::npos,
                  "write '" + item + "' as KEY=VALUE, as in position=25m,speed=15,clock=2ms");
        const bool isNew = seen.insert(key).second;
        REFUSE_IF(!isNew, "the key '" + key + "' is given twice");
        SetNamedKey("uncertainty." + key, {{item.substr(equals + 1), key}, holder, "", reading});
    }
    uncertainty = holder.uncertainty.value();
}

void
SetBitRate(Deployment& deployment, const Rational& bitsPerSecond)
{
    REFUSE_IF(bitsPerSecond <= 0 || bitsPerSecond > 1000000000000,
              "must be above 0, and at most 10^12 b/s");
    const bool whole = bitsPerSecond.Denominator() == 1;
    deployment.modem = deployment.modem.value_or(Modem{});
    deployment.modem->bitRate =
        bitsPerSecond.Numerator() / bitsPerSecond.Denominator() + (whole ? 0 : 1);
    deployment.exactBitRate = whole ? std::nullopt : std::optional(bitsPerSecond);
}

} // namespace ns3::delaysched
