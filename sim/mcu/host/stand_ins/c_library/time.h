/* newlib calls these _timezone and _daylight, so a program may use the plain names for its own variables. */
#pragma once

#define timezone vfdsim_unused_timezone
#define daylight vfdsim_unused_daylight
#include_next <time.h>
#undef timezone
#undef daylight
