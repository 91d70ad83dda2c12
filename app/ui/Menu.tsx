import { Ellipsis, type LucideIcon } from "lucide-react";
import { DropdownMenu, Popover as RadixPopover } from "radix-ui";
import type { ReactNode } from "react";
import styles from "./floating.module.css";

const PLACEMENT = { align: "end", sideOffset: 6, collisionPadding: 8 } as const;

interface MenuProps {
  label: string;
  /** The content of its button; three dots by default. */
  face?: ReactNode;
  children: ReactNode;
}

export function Menu({ label, face = <Ellipsis />, children }: MenuProps) {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger className="icon" aria-label={label} title={label}>
        {face}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className={styles.menu} {...PLACEMENT}>
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface ItemProps {
  icon: LucideIcon;
  onSelect?(): void;
  /** Makes the item a download. */
  download?: string;
  danger?: boolean;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, onSelect, download, danger, children }: ItemProps) {
  const Tag = download ? "a" : "div";
  return (
    <DropdownMenu.Item className={styles.menuItem} data-danger={danger} onSelect={onSelect} asChild>
      <Tag {...(download && { href: download, download: true })}>
        <Icon /> {children}
      </Tag>
    </DropdownMenu.Item>
  );
}

export const MenuSeparator = () => <DropdownMenu.Separator className={styles.separator} />;

/** `trigger` is a button. */
export function Popover({ label, trigger, children }: { label: string; trigger: ReactNode; children: ReactNode }) {
  return (
    <RadixPopover.Root>
      <RadixPopover.Trigger asChild>{trigger}</RadixPopover.Trigger>
      <RadixPopover.Portal>
        <RadixPopover.Content className={styles.popover} aria-label={label} {...PLACEMENT}>
          {children}
        </RadixPopover.Content>
      </RadixPopover.Portal>
    </RadixPopover.Root>
  );
}

/** Wraps a button or link in a popover, and closes the popover when it is used. */
export const Closes = ({ children }: { children: ReactNode }) => (
  <RadixPopover.Close asChild>{children}</RadixPopover.Close>
);
