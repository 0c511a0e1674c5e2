services:
  label-hub:
    build: .
    restart: unless-stopped
    init: true
    # Time to finish the label that is printing.
    stop_grace_period: 60s
    ports:
      - "8090:8090"
    cap_drop: [ALL]
    volumes:
      - data:/data
      # For USB printers. The whole bus is mounted, because a printer gets a new node each time it is switched on.
      - /dev/bus/usb:/dev/bus/usb
      # For a "device" connection, such as /dev/usb/lp0. The folder is mounted, because the node comes and goes.
      - /dev/usb:/dev/usb
    device_cgroup_rules:
      - "c 189:* rw"
      - "c 180:* rw"
    group_add:
      # The host's group that the udev rule gives the printers to: `getent group lp`.
      - "7"

volumes:
  data:
