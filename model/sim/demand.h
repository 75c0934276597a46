// SPDX-License-Identifier: GPL-2.0-only

#include "plan/waiting/demand.h"
