package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"tabtui/internal/engine"
	"tabtui/userscripts"
)

type permissionRow struct {
	Subject    string `json:"subject"`
	Permission string `json:"permission"`
	Granted    bool   `json:"granted"`
}

func newPermissionCommand(c *cli) *cobra.Command {
	group := &cobra.Command{Use: "permission", Aliases: []string{"permissions"}, Short: "List, grant and revoke what scripts may do"}
	group.AddCommand(&cobra.Command{
		Use: "list [SUBJECT]", Short: "List the permissions", Args: cobra.MaximumNArgs(1), ValidArgsFunction: c.completeScripts,
		RunE: func(command *cobra.Command, subjects []string) error {
			return c.listPermissions(command.Context(), subjects)
		},
	}, c.newPermitCommand("grant", "Granted", true), c.newPermitCommand("revoke", "Revoked", false))
	return group
}

func (c *cli) newPermitCommand(verb, past string, granted bool) *cobra.Command {
	return &cobra.Command{
		Use:               verb + " SUBJECT PERMISSION",
		Short:             "At once, " + verb + " a script's permission, such as GM_setValue or connect:example.org",
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: c.completeScripts,
		RunE: func(command *cobra.Command, arguments []string) error {
			info, err := doAlone(command.Context(), c, engine.PermitScript, engine.ScriptSwitch{Script: arguments[0], Permission: arguments[1], On: granted})
			if err != nil {
				return err
			}
			return done(c, permissionRow{info.Name, arguments[1], granted}, fmt.Sprintf("%s %s for %s.", past, arguments[1], info.Name))
		},
	}
}

func (c *cli) listPermissions(ctx context.Context, subjects []string) (err error) {
	scripts := make([]userscripts.Info, 1)
	if len(subjects) > 0 {
		scripts[0], err = doAlone(ctx, c, engine.DescribeScript, subjects[0])
	} else {
		scripts, err = doAlone(ctx, c, engine.Scripts, engine.None{})
	}
	if err != nil {
		return err
	}
	var all []permissionRow
	for _, script := range scripts {
		for _, permission := range script.Permissions {
			all = append(all, permissionRow{script.Name, permission.Name, permission.Granted})
		}
	}
	return printList(c, all, func() table {
		rows := table{header: []string{"SUBJECT", "PERMISSION", "STATE"}}
		for _, row := range all {
			state := "granted"
			if !row.Granted {
				state = "revoked"
			}
			rows.add(row.Subject, row.Permission, state)
		}
		return rows
	})
}
