PACKAGES += gnutls yaml-0.1

# The page and the API's description are built into the program, as rows of a C table.
PAGE := server/page/assets
EMBEDDED := proto/openapi.yaml $(sort $(wildcard $(addprefix $(PAGE)/*.,html js css svg json)))

$(BUILD)/server/api/assets.o: $(BUILD)/embedded.inc

# The folder is a prerequisite so that a file's removal is noticed.
$(BUILD)/embedded.inc: $(EMBEDDED) $(wildcard $(PAGE)) server/rules.mk
	@mkdir -p $(@D)
	for file in $(EMBEDDED); do \
	    printf '{"%s", %d, (const unsigned char[]){\n' "$${file##*/}" "$$(wc -c < $$file)"; \
	    od -An -v -tu1 $$file | tr -s ' ' , | cut -c2- | while read -r row; do echo "$$row,"; done; \
	    echo '0}},'; \
	done > $@
