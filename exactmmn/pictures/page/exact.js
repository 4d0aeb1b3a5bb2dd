// Exact numbers as text. A number is a list of integer coefficients on a basis, over a denominator.

const PLACES = 24;

function gcd(a, b) {
  while (b) [a, b] = [b, a % b];
  return a;
}

function numberText(coefficients, denominator, basis) {
  let text = "";
  for (const [i, name] of basis) {
    const top = coefficients[i];
    if (!top) continue;
    const size = top < 0n ? -top : top;
    const common = gcd(size, denominator);
    const fraction = `${size / common}${common === denominator ? "" : `/${denominator / common}`}`;
    const term = i === 0 ? fraction : fraction === "1" ? name : `${fraction}*${name}`;
    text += text ? `${top < 0n ? " - " : " + "}${term}` : `${top < 0n ? "-" : ""}${term}`;
  }
  return text || "0";
}

function coefficientsAt(parts, rank) {
  return parts.map((part) => BigInt(part[rank]));
}

/** The point with these ranks in the frame, in the plane's own coordinates. */
export function pointText({ exact, toPlane }, [x, y]) {
  const inFrame = [...coefficientsAt(exact.x, x), ...coefficientsAt(exact.y, y)];
  const denominator = BigInt(exact.denominator) * BigInt(toPlane.denominator);
  const image = (row) => row.reduce((sum, entry, i) => sum + BigInt(entry) * inFrame[i], 0n);
  const text = (matrix) => numberText(matrix.map(image), denominator, toPlane.basis);
  return `(${text(toPlane.x)}, ${text(toPlane.y)})`;
}

/** The distance from low to high, which lies above and to the right of it in the frame. */
export function distanceText({ exact }, low, high) {
  const sum = ([x, y]) => {
    const up = coefficientsAt(exact.y, y);
    return coefficientsAt(exact.x, x).map((across, i) => across + up[i]);
  };
  const start = sum(low);
  const steps = sum(high).map((end, i) => end - start[i]);
  return numberText(steps, BigInt(exact.denominator), exact.basis);
}

/** A point's text and, if its fractions are short decimals exactly, those on a second line. */
export function withDecimals(text) {
  const decimals = text.replace(/(\d+)\/(\d+)/g, (fraction, top, bottom) => {
    const scaled = BigInt(top) * 10n ** BigInt(PLACES);
    if (scaled % BigInt(bottom)) return fraction;
    const digits = `${scaled / BigInt(bottom)}`.padStart(PLACES + 1, "0");
    return `${digits.slice(0, -PLACES)}.${digits.slice(-PLACES)}`.replace(/0+$/, "");
  });
  return decimals === text || /[a-z/]/.test(decimals) ? text : `${text}\n= ${decimals}`;
}
