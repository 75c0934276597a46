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
        else if (const double value = table.NumberIn(cell); value > 0)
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
        const double value = table.NumberIn(cell);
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

Deliveries
FromCounts(const PairTable& table, const SheetColumn& sent, const SheetColumn& received)
{
    std::vector<PairSample> samples;
    table.ForEachCell(received, [&](const PairCell& cell) {
        if (IsMissing(sent.In(cell.row)))
        {
            return;
        }
        const double all = table.sheet.Number(cell.row, sent);
        const double arrived = table.NumberIn(cell);
        REFUSE_IF(arrived < 0 || arrived > all || arrived != std::floor(arrived) ||
                      all != std::floor(all),
                  LineOf(cell.row) + ": " + Figures(arrived) + " under '" + received.heading +
                      "' and " + Figures(all) + " under '" + sent.heading +
                      "' are no counts of packets that arrived and that were sent");
        if (all > 0)
        {
            samples.push_back({cell.pair, arrived / all, all});
        }
    });
    return Averaged(table, {sent, received}, std::move(samples), ", as received over sent");
}

/// A log of ranging may have the times of sending and receiving under those headings.
bool
AnyRowCounts(const PairTable& table, const SheetColumn& sent, const SheetColumn& received)
{
    return any_of(table.sheet.rows, [&](const CsvRow& row) {
        const std::optional<double> all = ReadNumber(sent.In(row));
        const std::optional<double> arrived = ReadNumber(received.In(row));
        return MadeOf(received.In(row), "0123456789.,' ") && all && arrived && *arrived <= *all &&
               *arrived == std::floor(*arrived);
    });
}

/// Whether a column that the user calls the delivery holds whole numbers beside those sent.
bool
MayCount(const PairTable& table, const SheetColumn& column)
{
    bool whole = column.role == "delivery" && column.claim == Claim::GIVEN && !column.hasUnit;
    table.ForEachCell(column,
                      [&](const PairCell& cell) { whole &= MadeOf(column.In(cell.row), DIGITS); });
    return whole;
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
    return {file, matrix, HeadingOfMatrix(matrix.Corner(), {"delivery", "per"}), nodes};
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
DeliveriesIn(const PairTable& table)
{
    const std::optional<SheetColumn> shares = table.Column({"delivery", "per"});
    if (shares && shares->claim != Claim::GIVEN && !table.sheet.IsGiven("received"))
    {
        return FromShares(table, *shares);
    }
    const std::optional<SheetColumn> sent = table.Column({"sent"});
    const std::optional<SheetColumn> received = table.Column({"received"});
    if (sent && received &&
        (received->claim == Claim::GIVEN || (!shares && AnyRowCounts(table, *sent, *received))))
    {
        return FromCounts(table, *sent, *received);
    }
    REFUSE_IF(received && received->claim == Claim::GIVEN,
              table.sheet.atHeader + OnlyMissing("sent"));
    if (!shares)
    {
        return std::nullopt;
    }
    if (sent && MayCount(table, *shares))
    {
        const std::string role =
            SheetQuery{SheetKind::CHANNEL}.Recognise({shares->heading})[0].role;
        if (role == "received")
        {
            return FromCounts(table, *sent, *shares);
        }
        if (role.empty())
        {
            table.sheet.file.Warn(table.sheet.atHeader + "'" + shares->heading +
                                  "' is read as a share, but may count packets out of '" +
                                  sent->heading + "'; if so, give " +
                                  ColumnsOption("received", shares->heading) + " in its place");
        }
    }
    return FromShares(table, *shares);
}

void
ReadDeliveries(const InputFile& file, Deployment& site)
{
    const PairTable table = TableOfDeliveries(file, site.nodes);
    std::optional<Deliveries> deliveries = DeliveriesIn(table);
    if (!deliveries)
    {
        const std::optional<SheetColumn> sent = table.Column({"sent"});
        const std::optional<SheetColumn> received = table.Column({"received"});
        REFUSE_IF(!received, table.sheet.atHeader + OnlyMissing(sent ? "received" : "delivery"));
        REFUSE_IF(!sent,
                  table.sheet.atHeader + OnlyMissing("sent") + ". If '" + received->heading +
                      "' holds shares, or 1 and 0 for each packet, give " +
                      ColumnsOption("delivery", received->heading));
        deliveries = FromCounts(table, *sent, *received);
    }
    site.deliveries = deliveries->Matrix();
    table.Note({{deliveries->columns, deliveries->values}},
               deliveries->words,
               "deliver nothing to each other, but still interfere");
    WarnOfTriangleOfZeros(table, deliveries->values);
}

} // namespace ns3::delaysched
