// Numbers as physicists write them: 0.5, -1/2, 2pi/3, sqrt(3)/2, 4*pi/(3*sqrt(3)), g or 0.5*g.
#ifndef XY_PRODUCT_H
#define XY_PRODUCT_H

#include <stdbool.h>

typedef struct {
  double factor;
  bool has_g; // once, and above the line
} Product;

// The whole text, with a finite value.
bool product_parse(const char *text, Product *out);

#endif
