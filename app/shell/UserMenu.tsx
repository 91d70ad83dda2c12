import { LogIn, LogOut, Monitor, Moon, Sun, UserRound } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { api } from "../client/api";
import { capitalised } from "../client/format";
import { enter, useSelf } from "../client/session";
import { chooseTheme, chosenTheme, THEMES } from "../client/theme";
import { Avatar } from "../ui/Avatar";
import { Menu, MenuItem, MenuSeparator } from "../ui/Menu";
import { Badge } from "../ui/parts";
import { attempt } from "../ui/Toasts";
import styles from "./shell.module.css";

const THEME_ICONS = { system: Monitor, light: Sun, dark: Moon };

export function UserMenu() {
  const self = useSelf();
  const router = useRouter();
  const [theme, setTheme] = useState(chosenTheme);
  return (
    <Menu label="Your account" face={<Avatar person={self} />}>
      <div className={styles.who}>
        <strong>{self.name}</strong>
        <span className="muted">{self.email ?? "Guest"}</span>
      </div>
      <MenuSeparator />
      <MenuItem icon={UserRound} onSelect={() => router.push("/account")}>
        Account
      </MenuItem>
      <MenuSeparator />
      {THEMES.map((each) => (
        <MenuItem
          key={each}
          icon={THEME_ICONS[each]}
          onSelect={() => {
            chooseTheme(each);
            setTheme(each);
          }}
        >
          {capitalised(each)} theme {each === theme && <Badge tone="accent">on</Badge>}
        </MenuItem>
      ))}
      <MenuSeparator />
      {self.guest && (
        <MenuItem icon={LogIn} onSelect={() => router.push(`/sign-in?next=${encodeURIComponent(location.pathname)}`)}>
          Sign in
        </MenuItem>
      )}
      <MenuItem icon={LogOut} onSelect={() => attempt(api("POST", "/auth/sign-out").then(() => enter("/sign-in")))}>
        Sign out
      </MenuItem>
    </Menu>
  );
}
