// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/channel-table.h"

#include "io/read/deliveries.h"
#include "io/read/value-range.h"
#include "io/read/wrong-table.h"

namespace ns3::delaysched
{

namespace
{

/// Seconds. Echoes at sea last well under one.
constexpr double LONGEST_PLAUSIBLE_SPREAD = 3;

PairTable
ListOfChannel(const InputFile& file, Strings& nodes)
{
    Strings roles{"gain", "loss", "delay", "spread"};
    Append(roles, DELIVERY_ROLES);
    const SheetQuery query = PairTable::QueryFor(file.reading, roles);
    std::optional<Sheet> list = Sheet::Find(file, query);
    if (!list)
    {
        RefuseOtherContent(file, Content::CHANNEL);
        throw InputError(MissingHeader(file, query, Content::CHANNEL));
    }
    return {std::move(*list), nodes};
}

/// `read` gives a cell's value, or refuses it.
PairValues
MediansIn(const PairTable& table,
          const SheetColumn& column,
          const std::function<double(double)>& read)
{
    std::vector<PairSample> samples;
    table.ForEachCell(column, [&](const PairCell& cell) {
        const double number = table.NumberIn(cell);
        samples.push_back({cell.pair, At(table.PlaceOf(cell), [&] { return read(number); })});
    });
    PairValues values(table.NodeCount(), std::move(samples), PairValues::Average::MEDIAN);
    values.Mirror();
    return values;
}

void
WarnOfLongSpreads(const PairTable& table, const SheetColumn& column)
{
    double longest = 0;
    table.ForEachCell(column, [&](const PairCell& cell) {
        if (!Sheet::StatesUnit(cell.row, column))
        {
            longest = std::max(longest, table.NumberIn(cell));
        }
    });
    if (longest > LONGEST_PLAUSIBLE_SPREAD)
    {
        table.sheet.file.Warn(table.sheet.atHeader + "'" + column.heading +
                              "' is taken as seconds, so echoes last up to " + Figures(longest) +
                              " s; for milliseconds, head it 'spread_ms', or give " +
                              ColumnsOption("spread", column.Stating("ms")));
    }
}

PairValues
TakeSpreads(const PairTable& table, const SheetColumn& column, Deployment& site)
{
    PairValues spreads =
        MediansIn(table, column, [](double seconds) { return ToSeconds(FromSeconds(seconds)); });
    WarnOfLongSpreads(table, column);
    site.statedSpreads.assign(table.NodeCount(), std::vector<bool>(table.NodeCount()));
    for (const PairSample& spread : spreads.All())
    {
        site.statedSpreads[spread.pair.sender][spread.pair.receiver] = true;
        site.paths[spread.pair.sender][spread.pair.receiver].spread = FromSeconds(spread.value);
    }
    return spreads;
}

/// From a column of gains or of losses. Every path needs one.
PairValues
TakeGains(const PairTable& table, const SheetColumn& column, Deployment& site)
{
    PairValues gains = MediansIn(table, column, [&](double decibels) {
        const double gain = column.role == "gain" ? decibels : -decibels;
        REFUSE_IF(gain > 0 || gain < -MAX_LOSS_DB,
                  "the gain must be from -500 to 0 dB; head a column of losses 'loss'");
        return gain;
    });
    for (uint32_t sender = 0; sender < table.NodeCount(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < table.NodeCount(); ++receiver)
        {
            Path& path = site.paths[sender][receiver];
            const std::optional<double>& gain = gains.Of({sender, receiver});
            REFUSE_IF(sender != receiver && path.exists && !gain,
                      LinkName(site, {sender, receiver}) + " has no value for '" + column.heading +
                          "'");
            path.gainDb = gain.value_or(0);
        }
    }
    site.pathsHaveGains = true;
    const Sheet& sheet = table.sheet;
    if (column.role == "loss" && !Sheet::StatesUnit(sheet.rows[0], column))
    {
        sheet.file.reading.decibels = {sheet.file.path + ": " + sheet.atHeader,
                                       "Give " + ColumnsOption("per", column.heading) +
                                           " if it holds the share of packets lost, or " +
                                           ColumnsOption("loss", column.Stating("dB"))};
    }
    return gains;
}

std::string
GainsInWords(const PairValues& gains)
{
    ValueRange range;
    for (const PairSample& gain : gains.All())
    {
        range.Take(gain.value);
    }
    return range.Text("gains", " dB");
}

/// Without a delay, a pair that was heard would be taken for one that cannot interfere.
void
RequireDelays(const PairValues& heard, const SheetColumn& delay, const Deployment& site)
{
    for (const PairSample& sample : heard.All())
    {
        REFUSE_IF(sample.value != 0 && !site.paths[sample.pair.sender][sample.pair.receiver].exists,
                  LinkName(site, sample.pair) + " has no value for '" + delay.heading + "'");
    }
}

void
TakeDeliveries(const Deliveries& deliveries, Deployment& site)
{
    site.deliveries = deliveries.Matrix();
    // Where there is no path, nothing is lost on one.
    for (uint32_t sender = 0; sender < site.nodes.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < site.nodes.size(); ++receiver)
        {
            if (!site.paths[sender][receiver].exists)
            {
                site.deliveries[sender][receiver] = 1;
            }
        }
    }
}

} // namespace

void
ReadChannelTable(const InputFile& file, const DelayKeys& keys, Deployment& site)
{
    const PairTable table = ListOfChannel(file, site.nodes);
    const std::optional<SheetColumn> delay = table.Column({"delay"});
    REFUSE_IF(!delay,
              table.sheet.atHeader + OnlyMissing("delay") +
                  ". A table of deliveries alone goes under the key 'delivery'");
    DelayLog log(file, keys, *delay, delay->heading);
    log.AddAll(table);
    const PairValues delays = log.Medians(table.NodeCount(), {});
    log.SetPaths(delays, file.path, site);
    log.WarnOfTitle(file, table.sheet.headerLine);
    std::vector<PairTable::Used> used{{{log.Column()}, delays}};
    std::string words = log.InWords(delays);

    std::optional<PairValues> spreads;
    if (const std::optional<SheetColumn> column = table.Column({"spread"}))
    {
        spreads = TakeSpreads(table, *column, site);
        used.push_back({{*column}, *spreads});
    }
    std::optional<PairValues> gains;
    if (const std::optional<SheetColumn> column = table.Column({"gain", "loss"}))
    {
        gains = TakeGains(table, *column, site);
        RequireDelays(*gains, *delay, site);
        used.push_back({{*column}, *gains});
    }
    file.reading.lacksGains = !gains;
    words += gains ? GainsInWords(*gains) : "; no gains, so they follow from the delays";
    const std::optional<Deliveries> deliveries = DeliveriesOfChannel(table);
    if (deliveries)
    {
        RequireDelays(deliveries->values, *delay, site);
        TakeDeliveries(*deliveries, site);
        used.push_back({deliveries->columns, deliveries->values});
        words += deliveries->words;
    }
    table.Note(used, words, "never hear each other");
}

} // namespace ns3::delaysched
