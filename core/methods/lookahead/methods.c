#include "methods/method.h"

const qs_method qs_lookahead_methods[] = {{0}};
