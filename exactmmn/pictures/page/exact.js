// Exact numbers as text. A number is a list of integer coefficients on a basis, over a denominator.

const EXACT_PLACES = 24; // a decimal that ends within these is given whole
const PLACES = 3; // of any other, as the command prints it

const magnitude = (n) => (n < 0n ? -n : n);
const tenTo = (exponent) => 10n ** BigInt(exponent);

function gcd(a, b) {
  while (b) [a, b] = [b, a % b];
  return a;
}

function numberText(coefficients, denominator, { basis }) {
  let text = "";
  for (const [i, name] of basis) {
    const top = coefficients[i];
    if (!top) continue;
    const size = magnitude(top);
    const common = gcd(size, denominator);
    const fraction = `${size / common}${common === denominator ? "" : `/${denominator / common}`}`;
    const term = i === 0 ? fraction : fraction === "1" ? name : `${fraction}*${name}`;
    text += text ? `${top < 0n ? " - " : " + "}${term}` : `${top < 0n ? "-" : ""}${term}`;
  }
  return text || "0";
}

function withPoint(units, places) {
  const digits = `${units}`.padStart(places + 1, "0");
  return `${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/\.?0*$/, "");
}

/** A positive fraction, rounded; in exponent form if it is tiny or huge. */
function roundedText(top, bottom) {
  const isTiny = 100n * top < bottom;
  const isHuge = top >= tenTo(15) * bottom;
  const [up, down] = [
    isTiny ? `${(bottom - 1n) / top}`.length : 0,
    isHuge ? `${top / bottom}`.length - 1 : 0,
  ];
  const [over, under] = [top * tenTo(PLACES + up), bottom * tenTo(down)];
  const exponent = isTiny ? `e-${up}` : isHuge ? `e+${down}` : "";
  return withPoint((2n * over + under) / (2n * under), PLACES) + exponent;
}

/** { text, isExact }, or null if the terms cancel beyond what is known of the basis. */
function decimalOf(coefficients, denominator, { values }) {
  // Each value is within 1 of its basis element times the first value, which is exact.
  const top = coefficients.reduce((sum, one, i) => sum + one * BigInt(values[i]), 0n);
  const error = coefficients.slice(1).reduce((sum, one) => sum + magnitude(one), 0n);
  const [sign, size, bottom] = [
    top < 0n ? "-" : "",
    magnitude(top),
    denominator * BigInt(values[0]),
  ];
  if (error * tenTo(EXACT_PLACES) > size) return null;
  const scaled = size * tenTo(EXACT_PLACES);
  const isExact = !error && !(scaled % bottom);
  const digits = isExact ? withPoint(scaled / bottom, EXACT_PLACES) : roundedText(size, bottom);
  return { text: sign + digits, isExact };
}

/** The numbers, put together by `join`; and after `gap`, their decimals, if those say more. */
function withDecimals(numbers, denominator, field, join, gap) {
  const exact = join(numbers.map((number) => numberText(number, denominator, field)));
  const decimals = gap ? numbers.map((number) => decimalOf(number, denominator, field)) : [null];
  if (decimals.includes(null)) return exact;
  const rounded = join(decimals.map(({ text }) => text));
  const relation = decimals.every(({ isExact }) => isExact) ? "=" : "\u2248";
  return rounded === exact ? exact : `${exact}${gap}${relation} ${rounded}`;
}

function coefficientsAt(parts, rank) {
  return parts.map((part) => BigInt(part[rank]));
}

/** The point with these ranks, in the plane's own coordinates. With a `gap`, its decimals too. */
export function pointText({ exact, toPlane }, [x, y], gap = "") {
  const inFrame = [...coefficientsAt(exact.x, x), ...coefficientsAt(exact.y, y)];
  const denominator = BigInt(exact.denominator) * BigInt(toPlane.denominator);
  const image = (row) => row.reduce((sum, entry, i) => sum + BigInt(entry) * inFrame[i], 0n);
  const numbers = [toPlane.x.map(image), toPlane.y.map(image)];
  return withDecimals(numbers, denominator, toPlane, (texts) => `(${texts.join(", ")})`, gap);
}

/** The distance from low to high, which lies above and to the right of it in the frame. */
export function distanceText({ exact }, low, high) {
  const sum = ([x, y]) => {
    const up = coefficientsAt(exact.y, y);
    return coefficientsAt(exact.x, x).map((across, i) => across + up[i]);
  };
  const start = sum(low);
  const steps = sum(high).map((end, i) => end - start[i]);
  return withDecimals([steps], BigInt(exact.denominator), exact, ([text]) => text, " ");
}
