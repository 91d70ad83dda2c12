import { useEffect, useState } from "react";

const MINUTE = 60_000;
const STEPS = [
  ["day", 24 * 60 * MINUTE],
  ["hour", 60 * MINUTE],
  ["minute", MINUTE],
] as const;
const relative = new Intl.RelativeTimeFormat("en", { numeric: "auto" });

function wording(date: Date, now: number): string {
  const gap = date.getTime() - now;
  if (Math.abs(gap) > 31 * STEPS[0][1]) return date.toLocaleDateString("en", { dateStyle: "medium" });
  const step = STEPS.find(([, length]) => Math.abs(gap) >= 0.98 * length);
  return step ? relative.format(Math.round(gap / step[1]), step[0]) : "just now";
}

export function Time({ at }: { at: string }) {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), MINUTE / 2);
    return () => clearInterval(timer);
  }, []);
  const date = new Date(at);
  return (
    <time dateTime={at} title={date.toLocaleString()}>
      {wording(date, now)}
    </time>
  );
}
