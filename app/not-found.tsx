import { Problem } from "./shell/Problem";

export default function NotFound() {
  return <Problem title="There is no such page" />;
}
