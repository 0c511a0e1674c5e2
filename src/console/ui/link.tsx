import NextLink from "next/link";
import type { ComponentProps, ReactNode } from "react";

/** Every page is rendered for its request, so fetching ahead gains nothing and costs the hub two renders a link. */
export function Link(props: ComponentProps<typeof NextLink>): ReactNode {
  return <NextLink prefetch={false} {...props} />;
}
