#include <gdk/gdkx.h>

#include "gtk_linux.h"

// The window is X11's, under Wayland too, and only an X11 dialog can stay above it. This has to run before the
// dialog library starts GTK, which it does as the program loads.
__attribute__((constructor)) static void choose_x11(void) { gdk_set_allowed_backends("x11"); }

static void label_button(GtkDialog *dialog, int response, const char *label) {
	gtk_button_set_label(GTK_BUTTON(gtk_dialog_get_widget_for_response(dialog, response)), label);
}

static gboolean dress(GSignalInvocationHint *hint, guint count, const GValue *arguments, gpointer data) {
	dressing *with = data;
	GObject *object = g_value_get_object(arguments);
	if (!GTK_IS_FILE_CHOOSER_DIALOG(object)) {
		return TRUE;
	}
	GtkFileChooser *chooser = GTK_FILE_CHOOSER(object);
	gtk_window_set_title(GTK_WINDOW(object), with->title);
	label_button(GTK_DIALOG(object), GTK_RESPONSE_ACCEPT, with->accept);
	label_button(GTK_DIALOG(object), GTK_RESPONSE_CANCEL, with->cancel);
	gtk_file_chooser_set_do_overwrite_confirmation(chooser, FALSE);
	if (*with->folder) {
		gtk_file_chooser_set_current_folder(chooser, with->folder);
	}
	GSList *filters = gtk_file_chooser_list_filters(chooser);
	for (GSList *each = filters; each; each = each->next) {
		if (g_strcmp0(gtk_file_filter_get_name(each->data), with->all_files) == 0) {
			gtk_file_filter_add_pattern(each->data, "*");
		}
	}
	g_slist_free(filters);

	GdkWindow *window = gtk_widget_get_window(GTK_WIDGET(object));
	if (with->parent) {
		XSetTransientForHint(GDK_WINDOW_XDISPLAY(window), GDK_WINDOW_XID(window), with->parent);
	}
	return TRUE;
}

static guint realize_signal(void) {
	g_type_class_ref(GTK_TYPE_WIDGET); // its signals exist from then on
	return g_signal_lookup("realize", GTK_TYPE_WIDGET);
}

gulong dress_dialogs(dressing *with) { return g_signal_add_emission_hook(realize_signal(), 0, dress, with, NULL); }

void undress_dialogs(gulong hook) { g_signal_remove_emission_hook(realize_signal(), hook); }

static gboolean present_dialogs(gpointer unused) {
	GList *windows = gtk_window_list_toplevels();
	for (GList *each = windows; each; each = each->next) {
		if (GTK_IS_FILE_CHOOSER_DIALOG(each->data) && gtk_widget_get_mapped(each->data)) {
			gtk_window_present_with_time(each->data, gdk_x11_get_server_time(gtk_widget_get_window(each->data)));
		}
	}
	g_list_free(windows);
	return G_SOURCE_REMOVE;
}

// Unlike the rest, this may be called from any thread.
void raise_dialogs(void) { g_idle_add(present_dialogs, NULL); }

static void hand_over(GtkClipboard *clipboard, GtkSelectionData *selection, guint info, gpointer png) {
	gsize length;
	const guchar *data = g_bytes_get_data(png, &length);
	gtk_selection_data_set(selection, gtk_selection_data_get_target(selection), 8, data, length);
}

static void let_go(GtkClipboard *clipboard, gpointer png) { g_bytes_unref(png); }

gboolean offer_png(const void *data, gsize length) {
	GtkTargetEntry target = {"image/png", 0, 0};
	GBytes *png = g_bytes_new(data, length);
	gboolean taken = gtk_clipboard_set_with_data(gtk_clipboard_get(GDK_SELECTION_CLIPBOARD), &target, 1, hand_over, let_go, png);
	if (!taken) {
		g_bytes_unref(png);
	}
	return taken;
}

GtkSelectionData *clipboard_contents(const char *type) {
	GtkClipboard *clipboard = gtk_clipboard_get(GDK_SELECTION_CLIPBOARD);
	GdkAtom target = gdk_atom_intern(type, FALSE);
	// Some programs answer any request with whatever they hold.
	return gtk_clipboard_wait_is_target_available(clipboard, target) ? gtk_clipboard_wait_for_contents(clipboard, target) : NULL;
}
