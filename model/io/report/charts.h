// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CHARTS_H
#define DELAY_SCHED_CHARTS_H

#include "io/report/figure.h"
#include "io/report/position-error.h"
#include "io/report/row-styles.h"

namespace ns3::delaysched
{

/// A figure of a run, if it has that.
using FigureOfRun = std::function<std::optional<double>(const RunResult&)>;

/// A bar per MAC, and an outline for what was predicted.
Figure BarFigure(const std::vector<RunResult>& runs,
                 const std::string& title,
                 const std::string& axis,
                 const FigureOfRun& measure,
                 const FigureOfRun& predict);

/// Utilisation against the longest wait: a point per plan, and for frames a curve over the bursts.
/// Missions are left out.
std::optional<Figure> TradeOffFigure(const std::vector<NamedPlan>& plans);

/// The utilisation that each plan keeps, with a line at the error that all were planned for.
Figure PositionErrorFigure(const std::vector<NamedPlan>& plans, const PositionErrorCurves& curves);

/// Mean delay against load, at each load at which a row was measured.
std::optional<Figure> DelayFigure(const std::vector<RunResult>& runs);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CHARTS_H
