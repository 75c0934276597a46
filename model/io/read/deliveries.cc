// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/deliveries.h"

#include "io/read/names.h"
#include "io/read/value-range.h"
#include "io/read/wrong-table.h"

namespace ns3::delaysched
{

namespace
{

/// Bare numbers above 1 are per cent only if one reaches this. Smaller ones may be slips.
constexpr double SURELY_PER_CENT = 10;

/// What people write for a node's delivery to itself.
bool
FitsDiagonal(double value)
{
    return value == 0 || value == 1 || value == 100;
}

/// A log of packets may say in words whether each arrived.
double
ShareIn(const PairTable& table, const PairCell& cell)
{
    const std::string word = Lowered(cell.column.In(cell.row));
    if (IsOneOf(word, "yes|true"))
    {
        return 1;
    }
    return IsOneOf(word, "no|false") ? 0 : table.NumberIn(cell);
}

Deliveries
Averaged(const PairTable& table,
         SheetColumns columns,
         std::vector<PairSample> samples,
         const std::string& remark)
{
    REFUSE_IF(samples.empty(),
              table.sheet.atHeader + "'" + columns.back().heading + "' holds no value");
    PairValues values(table.NodeCount(), std::move(samples), PairValues::Average::MEAN);
    values.Mirror();
    ValueRange range;
    for (const PairSample& sample : values.All())
    {
        range.Take(sample.value);
    }
    std::string words = range.Text("deliveries", "") + remark + values.AveragingInWords();
    return {std::move(columns), std::move(values), std::move(words)};
}

/// Whether numbers without a unit can only be per cent. Refuses those that could be either.
bool
IsBarePerCent(const PairTable& table, const SheetColumn& column)
{
    ValueRange bare;
    std::string largest;
    bool marked = false;
    table.ForEachCell(column, [&](const PairCell& cell) {
        if (cell.pair.sender == cell.pair.receiver)
        {
            return;
        }
        if (Sheet::StatesUnit(cell.row, cell.column))
        {
            marked = true;
        }
        else if (const double value = ShareIn(table, cell); value > 0)
        {
            bare.Take(value);
            if (value == bare.most)
            {
                largest = LineOf(cell.row) + ": with '" + cell.column.In(cell.row) + "'";
            }
        }
    });
    const bool perCent = bare.most > 1;
    const bool mixed = marked || (perCent && (bare.least <= 1 || bare.most < SURELY_PER_CENT));
    if (!largest.empty() && mixed)
    {
        const std::string cure =
            table.IsMatrix() ? "the corner '" + column.Stating("%") + "' between the nodes' names"
                             : ColumnsOption(column.role, column.Stating("%"));
        throw InputError(
            largest + " under '" + column.heading +
            "', the column could hold fractions or per cent; a fraction lies from 0 to "
            "1, and " +
            cure + " reads all as per cent");
    }
    return perCent;
}

/// From a column of deliveries, or of their complement.
Deliveries
FromShares(const PairTable& table, const SheetColumn& column)
{
    const bool perCent = IsBarePerCent(table, column);
    std::vector<PairSample> samples;
    table.ForEachCell(column, [&](const PairCell& cell) {
        const double value = ShareIn(table, cell);
        const double share = perCent ? value / 100 : value;
        if (cell.pair.sender == cell.pair.receiver)
        {
            REFUSE_IF(!FitsDiagonal(value),
                      table.PlaceOf(cell) +
                          ": where a node meets itself, a matrix has 0, 1 or nothing");
            return;
        }
        REFUSE_IF(share < 0 || share > 1,
                  table.PlaceOf(cell) + ": " + Figures(value) +
                      " is not a fraction from 0 to 1, or from 0 to 100%");
        samples.push_back({cell.pair, column.role == "per" ? 1 - share : share});
    });
    return Averaged(table, {column}, std::move(samples), perCent ? ", read as per cent" : "");
}

/// `counted` holds the packets received, or those lost.
Deliveries
FromCounts(const PairTable& table, const SheetColumn& sent, const SheetColumn& counted)
{
    const bool ofLosses = counted.role == "lost";
    std::vector<PairSample> samples;
    table.ForEachCell(counted, [&](const PairCell& cell) {
        if (IsMissing(sent.In(cell.row)))
        {
            return;
        }
        const double all = table.sheet.Number(cell.row, sent);
        const double some = table.NumberIn(cell);
        REFUSE_IF(some < 0 || some > all || some != std::floor(some) || all != std::floor(all),
                  LineOf(cell.row) + ": " + Figures(some) + " under '" + counted.heading +
                      "' and " + Figures(all) + " under '" + sent.heading +
                      "' are no counts of packets that " + (ofLosses ? "were lost" : "arrived") +
                      " and that were sent");
        if (all > 0)
        {
            samples.push_back({cell.pair, (ofLosses ? all - some : some) / all, all});
        }
    });
    Strings halfEmpty;
    for (const CsvRow& row : table.sheet.rows)
    {
        if (IsMissing(sent.In(row)) != IsMissing(counted.In(row)))
        {
            halfEmpty.push_back(LineOf(row) + ": has only one of '" + sent.heading + "' and '" +
                                counted.heading + "', so it is not counted; write 0 for none");
        }
    }
    WarnOfFirst(table.sheet.file.path, halfEmpty, table.sheet.file.reading);
    return Averaged(table,
                    {sent, counted},
                    std::move(samples),
                    ofLosses ? ", from lost over sent" : ", as received over sent");
}

bool
NamesRatio(const SheetColumn& column)
{
    return HasPart(Lowered(column.heading), {"rate", "ratio"}) ||
           HasWord(PhraseOf(column.heading), "pdr|prr|psr|per");
}

/// What the numbers in a column of shares would be, beside the packets sent.
struct CountLikeness
{
    bool whole = true; ///< and bare
    bool aboveOne = false;
    bool withinSent = true;
    bool ofHundred = true; ///< so that counts are per cent too

    CountLikeness(const PairTable& table, const SheetColumn& shares, const SheetColumn& sent)
    {
        table.ForEachCell(shares, [&](const PairCell& cell) {
            if (Sheet::StatesUnit(cell.row, shares))
            {
                whole = false;
                return;
            }
            const double value = ShareIn(table, cell);
            const double all = ReadNumber(sent.In(cell.row)).value_or(HUGE_VAL);
            whole &= value == std::floor(value);
            aboveOne |= value > 1;
            withinSent &= value <= all;
            ofHundred &= all == 100;
        });
    }
};

/// Beside the packets sent, whole numbers may be counts as well as per cent.
Deliveries
FromSharesBeside(const PairTable& table, const SheetColumn& shares, const SheetColumn& sent)
{
    const CountLikeness numbers(table, shares, sent);
    const bool calledReceived =
        SheetQuery{SheetKind::CHANNEL}.Recognise({shares.heading})[0].role == "received";
    if (numbers.whole && numbers.aboveOne && numbers.withinSent && calledReceived &&
        shares.role == "delivery")
    {
        return FromCounts(table, sent, shares);
    }
    if (!numbers.whole || !numbers.aboveOne || numbers.ofHundred)
    {
        return FromShares(table, shares);
    }
    const std::string place = table.sheet.atHeader + "'" + shares.heading + "' ";
    const std::string perCent = ColumnsOption(shares.role, shares.Stating("%"));
    REFUSE_IF(numbers.withinSent && !NamesRatio(shares),
              place + "could count packets out of '" + sent.heading +
                  "', or hold per cent; give either " +
                  ColumnsOption(shares.role == "per" ? "lost" : "received", shares.heading) +
                  " for counts, or " + perCent + " for per cent");
    Deliveries deliveries = FromShares(table, shares);
    table.sheet.file.Warn(place + "is read as per cent, and not as a count out of '" +
                          sent.heading + "'; say so with " + perCent);
    return deliveries;
}

bool
HasGiven(const PairTable& table, const char* roles)
{
    return any_of(table.sheet.columns, [&](const SheetColumn& column) {
        return column.claim == Claim::GIVEN && IsOneOf(column.role, roles);
    });
}

/// From fractions, per cent or counts. Nothing if the table has none of these.
std::optional<Deliveries>
DeliveriesIn(const PairTable& table)
{
    const bool countsGiven = HasGiven(table, "received|lost");
    const std::optional<SheetColumn> shares = table.Column({"delivery", "per"});
    if (shares && !countsGiven)
    {
        const SheetColumns sent = table.sheet.Best("sent");
        const bool hasCounts = !sent.empty() && any_of(table.sheet.rows, [&](const CsvRow& row) {
            return !IsMissing(sent[0].In(row));
        });
        return hasCounts ? FromSharesBeside(table, *shares, sent[0]) : FromShares(table, *shares);
    }
    const std::optional<SheetColumn> sent = table.Column({"sent"});
    const std::optional<SheetColumn> counted = table.Column({"received", "lost"});
    REFUSE_IF(countsGiven && !sent, table.sheet.atHeader + OnlyMissing("sent"));
    if (!sent || !counted)
    {
        return std::nullopt;
    }
    return FromCounts(table, *sent, *counted);
}

/// A PSR may be a peak-to-sidelobe ratio, and a "success" of 45 a count.
void
RefuseDoubtfulShares(const PairTable& table)
{
    const std::optional<SheetColumn> shares = table.Column({"delivery"});
    if (!shares || shares->hasUnit)
    {
        return;
    }
    const bool mayCount = !NamesRatio(*shares) && table.sheet.Best("sent").empty();
    REFUSE_IF(HasWord(PhraseOf(shares->heading), "psr") ||
                  (mayCount && IsBarePerCent(table, *shares)),
              table.sheet.Doubt(*shares, "delivery"));
}

bool
SpeaksOfLossesOrCounts(const std::string& title)
{
    const Phrase words = PhraseOf(title);
    // In small letters and within a sentence, "per" is a preposition.
    const bool per = HasWord(words, "per") && (HasPart(title, {"PER"}) || words[0].text == "per");
    return per || HasWord(words, "fer|plr|bler|ber|count|counts|received") ||
           HasPart(Lowered(title), {"loss", "lost", "error", "drop", "fail"});
}

/// Whether a word of a corner leaves open what the cells hold.
bool
IsIdleInCorner(const std::string& word)
{
    const auto names = [&](const char* role) {
        return any_of_equal(RoleNamed(role).headings, word) ||
               any_of_equal(RoleNamed(role).hints, word);
    };
    return names("sender") || names("receiver") || names("name") ||
           QualifierOf(word) == Qualifier::FILLER || UnitsOf(Quantity::FRACTION).count(word) > 0 ||
           IsOneOf(word, "nodes|senders|receivers|dest|average|avg|matrix|unnamed|0|nan");
}

/// Losses look just like deliveries, so a corner with an unknown word is refused.
std::string
HeadingOfDeliveryMatrix(const InputFile& file, const MatrixLayout& matrix)
{
    const std::string cure = "; write 'delivery' in the corner between the nodes' names for the "
                             "share that arrives, or 'per' for the share that is lost. Divide "
                             "counts by the packets sent";
    const Phrase corner = PhraseOf(matrix.Corner());
    std::string named;
    std::string unit;
    for (const HeadingWord& word : corner)
    {
        if (UnitsOf(Quantity::FRACTION).count(word.text) > 0)
        {
            unit = word.text == "fraction" ? " (fraction)" : " (%)";
        }
        if (!IsIdleInCorner(word.text))
        {
            named += word.text;
        }
    }
    for (const char* key : {"delivery", "per"})
    {
        const ColumnRole& role = RoleNamed(key);
        if (any_of_equal(role.headings, named) || any_of_equal(role.lesser, named))
        {
            return key + unit;
        }
    }
    REFUSE_IF(!named.empty(),
              "the corner '" + matrix.Corner() + "' is not known to mean deliveries or losses" +
                  cure);
    const size_t title = file.FirstLineThat(SpeaksOfLossesOrCounts, matrix.rows[0].line);
    REFUSE_IF(title > 0, "line " + std::to_string(title) + ": speaks of losses or counts" + cure);
    return "delivery" + unit;
}

/// A list of three pairs of numbered nodes is square too, but has other values on its diagonal.
bool
IsDeliveryMatrix(const MatrixLayout& matrix)
{
    if (!matrix.IsSquare())
    {
        return false;
    }
    if (matrix.FirstValue() > 0 && matrix.header.size() == matrix.width)
    {
        const Names columns(matrix.ColumnNames());
        return any_of(matrix.NodeNames(),
                      [&](auto& name) { return columns.FindAlike(name).has_value(); });
    }
    for (size_t row = 0; row < matrix.rows.size(); ++row)
    {
        const std::string& own = SheetColumn{matrix.FirstValue() + row}.In(matrix.rows[row]);
        const double value = ReadNumber(WithoutUnit(own, Quantity::FRACTION).first).value_or(-1);
        if (!IsLeftOpen(own) && !FitsDiagonal(value))
        {
            return false;
        }
    }
    return true;
}

PairTable
TableOfDeliveries(const InputFile& file, Strings& nodes)
{
    const SheetQuery query = PairTable::QueryFor(file.reading, DELIVERY_ROLES);
    if (std::optional<Sheet> list = Sheet::Find(file, query))
    {
        return {std::move(*list), nodes};
    }
    const MatrixLayout matrix(file.text, Quantity::FRACTION);
    if (!IsDeliveryMatrix(matrix))
    {
        RefuseOtherContent(file, Content::DELIVERIES);
        throw InputError(MissingHeader(file, query, Content::DELIVERIES));
    }
    return {file, matrix, HeadingOfDeliveryMatrix(file, matrix), nodes};
}

/// Unlike a delay of 0, a delivery of 0 is a value.
void
WarnOfTriangleOfZeros(const PairTable& table, PairValues values)
{
    values.DropTriangleOfZeros(table.Order());
    const size_t before = values.MirroredCount();
    values.Mirror();
    if (table.Order().size() > 2 && values.MirroredCount() > before)
    {
        table.sheet.file.Warn("one triangle is all zeros, so every pair delivers one way at most; "
                              "to take the other direction's value, leave those cells empty");
    }
}

} // namespace

std::vector<std::vector<double>>
Deliveries::Matrix() const
{
    const uint32_t nodes = values.NodeCount();
    std::vector<std::vector<double>> matrix(nodes, std::vector<double>(nodes));
    for (uint32_t node = 0; node < nodes; ++node)
    {
        matrix[node][node] = 1;
    }
    for (const PairSample& sample : values.All())
    {
        matrix[sample.pair.sender][sample.pair.receiver] = sample.value;
    }
    return matrix;
}

std::optional<Deliveries>
DeliveriesOfChannel(const PairTable& table)
{
    const bool plain = any_of(table.sheet.columns, [](const SheetColumn& column) {
        return column.claim == Claim::PLAIN && IsOneOf(column.role, "delivery|per");
    });
    if (plain || HasGiven(table, "delivery|per|sent|received|lost"))
    {
        return DeliveriesIn(table);
    }
    // A log of ranging may have times or levels under "sent" and "received".
    try
    {
        RefuseDoubtfulShares(table);
        return DeliveriesIn(table);
    }
    catch (const InputError& error)
    {
        table.sheet.file.Warn(std::string("gives no deliveries: ") + error.what());
        return std::nullopt;
    }
}

void
ReadDeliveries(const InputFile& file, Deployment& site)
{
    const PairTable table = TableOfDeliveries(file, site.nodes);
    std::optional<Deliveries> deliveries = DeliveriesIn(table);
    if (!deliveries)
    {
        const std::optional<SheetColumn> counted = table.Column({"received", "lost"});
        REFUSE_IF(!counted, table.sheet.atHeader + OnlyMissing("delivery"));
        throw InputError(
            table.sheet.atHeader + OnlyMissing("sent") + ". If '" + counted->heading +
            "' holds shares, or 1 and 0 for each packet, give " +
            ColumnsOption(counted->role == "lost" ? "per" : "delivery", counted->heading));
    }
    site.deliveries = deliveries->Matrix();
    table.Note({{deliveries->columns, deliveries->values}},
               deliveries->words,
               "deliver nothing to each other, but still interfere");
    WarnOfTriangleOfZeros(table, deliveries->values);
}

} // namespace ns3::delaysched
