/** The Legendre polynomial of this degree on [-1, 1], and the one before it. */
function legendre(degree: number, x: number): [number, number] {
  let [previous, value] = [0, 1];
  for (let n = 0; n < degree; n++) [previous, value] = [value, ((2 * n + 1) * x * value - n * previous) / (n + 1)];
  return [value, previous];
}

/** Polishes each guess in [-1, 1] by Newton steps, and moves it to [0, 1]. */
function roots(count: number, guess: (n: number) => number, step: (x: number) => number): number[] {
  return Array.from({ length: count }, (_, n) => {
    let x = guess(n);
    for (let iteration = 0; iteration < 20; iteration++) x -= step(x);
    return (1 + x) / 2;
  });
}

function gaussLegendre(count: number): number[] {
  return roots(
    count,
    (n) => -Math.cos((Math.PI * (n + 0.75)) / (count + 0.5)),
    (x) => {
      const [value, previous] = legendre(count, x);
      return (value * (x * x - 1)) / (count * (x * value - previous));
    },
  );
}

function gaussLobatto(count: number): number[] {
  return roots(
    count,
    (n) => -Math.cos((Math.PI * n) / (count - 1)),
    (x) => {
      const [value, previous] = legendre(count - 1, x);
      return (x * value - previous) / (count * value);
    },
  );
}

const evenly = (place: (n: number, count: number) => number) => (count: number) =>
  Array.from({ length: count }, (_, n) => place(n, count));

function betweenGaussPoints(count: number): number[] {
  const gauss = gaussLegendre(count - 1);
  return [0, ...gauss.slice(1).map((x, n) => (x + gauss[n]) / 2), 1];
}

/** MFEM's bases by number and by letter, with their points on [0, 1]. The positive one, Bernstein's, has none. */
export const BASES: {
  number: number;
  letter: string;
  closed: boolean;
  points: ((count: number) => number[]) | null;
}[] = [
  { number: 0, letter: "g", closed: false, points: gaussLegendre },
  { number: 1, letter: "G", closed: true, points: gaussLobatto },
  { number: 2, letter: "P", closed: true, points: null },
  { number: 3, letter: "u", closed: false, points: evenly((n, count) => (n + 1) / (count + 1)) },
  { number: 4, letter: "U", closed: true, points: evenly((n, count) => n / (count - 1)) },
  { number: 5, letter: "o", closed: false, points: evenly((n, count) => (n + 0.5) / count) },
  { number: 7, letter: "c", closed: true, points: betweenGaussPoints },
];
