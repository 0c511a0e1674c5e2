import { z } from "zod";
import { id } from "@/server/core/schemas";
import {
  createPermission,
  deletePermission,
  listPermissions,
  newPermission,
  permissionView,
} from "@/server/identity/keys/own-permissions";
import { createRole, deleteRole, listRoles, role, roleInput, updateRole } from "@/server/identity/keys/roles";
import { adminProcedure, readProcedure, rest, router } from "../trpc";

export const rolesRouter = router({
  permissions: readProcedure()
    .meta(rest("GET /api/admin/permissions", "List all permissions"))
    .output(z.array(permissionView))
    .query(({ ctx }) => listPermissions(ctx.hub.db, ctx.caller.organizationId)),

  createPermission: adminProcedure("roles:write")
    .meta(rest("POST /api/admin/permissions", "Name a permission for your own services", 201))
    .input(newPermission)
    .output(permissionView)
    .mutation(({ ctx, input }) => createPermission(ctx.hub, ctx.caller, input)),

  deletePermission: adminProcedure("roles:write")
    .meta(rest("DELETE /api/admin/permissions/{name}", "Delete a permission of your own", 204))
    .input(z.strictObject({ name: id }))
    .output(z.void())
    .mutation(({ ctx, input }) => deletePermission(ctx.hub, ctx.caller, input.name)),

  list: adminProcedure("roles:read")
    .meta(rest("GET /api/admin/roles", "List roles"))
    .output(z.array(role))
    .query(({ ctx }) => listRoles(ctx.hub.db, ctx.caller.organizationId)),

  create: adminProcedure("roles:write")
    .meta(rest("POST /api/admin/roles", "Make a role", 201))
    .input(roleInput)
    .output(role)
    .mutation(({ ctx, input }) => createRole(ctx.hub, ctx.caller, input)),

  update: adminProcedure("roles:write")
    .meta(rest("PATCH /api/admin/roles/{name}", "Change a role"))
    .input(roleInput.partial().extend({ name: id }))
    .output(role)
    .mutation(({ ctx, input }) => updateRole(ctx.hub, ctx.caller, input)),

  delete: adminProcedure("roles:write")
    .meta(rest("DELETE /api/admin/roles/{name}", "Delete a role", 204))
    .input(z.strictObject({ name: id }))
    .output(z.void())
    .mutation(({ ctx, input }) => deleteRole(ctx.hub, ctx.caller, input.name)),
});
