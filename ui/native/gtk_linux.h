#include <gtk/gtk.h>

// dressing is what the dialog library leaves out. The strings belong to the caller, and may be empty.
typedef struct {
	unsigned long parent; // the X window that the dialog stays above
	char *title, *folder, *all_files, *accept, *cancel;
} dressing;

gulong dress_dialogs(dressing *with);
void undress_dialogs(gulong hook);
void raise_dialogs(void);

gboolean offer_png(const void *data, gsize length);
GtkSelectionData *clipboard_contents(const char *type);
