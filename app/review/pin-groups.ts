/** In pixels: pins that are nearer than this would cover each other. */
const REACH = 24;

interface Placed {
  x: number;
  y: number;
}

/** Gathers pins that crowd together around the first of them. One that `standsAlone` is never gathered. */
export function pinGroups<Pin extends Placed>(pins: Pin[], standsAlone: (pin: Pin) => boolean): Pin[][] {
  const cells = new Map<string, Pin[]>();
  const alone = pins.filter(standsAlone).map((pin) => [pin]);
  for (const pin of pins.filter((each) => !standsAlone(each))) {
    const [column, row] = [pin.x, pin.y].map((place) => Math.floor(place / REACH));
    const around = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => cells.get(`${column + dx} ${row + dy}`)));
    const group = around.find(
      (near) => near && Math.abs(near[0].x - pin.x) < REACH && Math.abs(near[0].y - pin.y) < REACH,
    );
    if (group) group.push(pin);
    else cells.set(`${column} ${row}`, [pin]);
  }
  return [...cells.values(), ...alone];
}
