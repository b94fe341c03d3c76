# The number of the first configuration in a stream that is like one of the paper's Figure 1:
# kind=one-loop has one loop longer than all others together, and kind=two-loops two of like length.
$2 == "size:" { size = $3 }
$2 == "ticks:" { total = $3 * size * size }
/^[#+=]/ || found { next }
{
  number++
  first = $10 / total
  second = $11 / total
  if (kind == "one-loop" ? first > 0.55 && second > 0.08 : second > 0.3 && second > 0.9 * first) found = number
}
END { print found ? found : 1 }
