/** Three decades of round numbers, ascending from `least`. Each is one of `digits` times a power of ten. */
export function roundSteps(least: number, digits: number[]): number[] {
  const decade = Math.floor(Math.log10(least));
  return [0, 1, 2]
    .flatMap((above) => digits.map((digit) => Number(`${digit}e${decade + above}`)))
    .filter((step) => step >= least * (1 - 1e-9));
}

/** A value with the digits that tell it from others `resolution` away. */
export function formatValue(value: number, resolution: number): string {
  if (Math.abs(value) < 1e-6 * resolution) return "0";
  if (!Number.isFinite(value)) return String(value);
  const digits = Math.max(
    1,
    Math.min(16, Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(resolution)) + 1),
  );
  const rounded = Number(value.toPrecision(digits || 6));
  const isPlain = Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e7;
  return isPlain ? String(rounded) : rounded.toExponential();
}
